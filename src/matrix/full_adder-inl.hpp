// The step of every carry-save sum. Highway includes this once for each instruction set, so its
// guard toggles.
#if defined(PATHCOUNT_FULL_ADDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATHCOUNT_FULL_ADDER_INL
#undef PATHCOUNT_FULL_ADDER_INL
#else
#define PATHCOUNT_FULL_ADDER_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {

/// A full adder for each bit: adds a and b to `digit` and returns the carries.
template <class Bits>
HWY_INLINE Bits add_bits(Bits& digit, Bits a, Bits b) {
  namespace hn = hwy::HWY_NAMESPACE;
  const Bits differ = hn::Xor(a, b);
  const Bits carries = hn::Or(hn::And(differ, digit), hn::AndNot(differ, a));
  digit = hn::Xor(differ, digit);
  return carries;
}

}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
