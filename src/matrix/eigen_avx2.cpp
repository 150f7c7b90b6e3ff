#include "matrix/eigen_block.hpp"

#ifdef PATHCOUNT_EIGEN_X86
#define PATHCOUNT_EIGEN_COPY avx2
#define PATHCOUNT_EIGEN_TARGET "avx2,fma"
#include "matrix/eigen_copy.hpp"
#endif
