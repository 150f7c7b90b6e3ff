#define PATHCOUNT_EIGEN_COPY portable
#include "matrix/eigen_copy.hpp"
