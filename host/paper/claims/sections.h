/* Each adds the claims of one section of the paper. */
#pragma once

#include "paper/claims/claims.h"

icx_status claims_of_section2(claims *all, const icx_options *options);
icx_status claims_of_section3(claims *all);
icx_status claims_of_section4(claims *all, const icx_options *options);
icx_status claims_of_section5(claims *all);
