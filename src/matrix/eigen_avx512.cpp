#include "matrix/eigen_block.hpp"

#ifdef PATHCOUNT_EIGEN_X86
#define PATHCOUNT_EIGEN_COPY avx512
#define PATHCOUNT_EIGEN_TARGET "avx2,fma,avx512f,avx512dq"
#define EIGEN_VECTORIZE_AVX512
#define EIGEN_VECTORIZE_AVX512DQ
#include "matrix/eigen_copy.hpp"
#endif
