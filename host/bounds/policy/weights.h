/* The powers and logarithms that the goal alpha needs, as integers that MPFR has rounded up. */
#pragma once

#include "policy_step.h"

/* They are shared, and never freed. */
const policy_weights *policy_weights_get(void);
