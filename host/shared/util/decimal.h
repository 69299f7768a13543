/* A double as text, rounded in the direction that keeps a bound a bound. */
#pragma once

typedef struct decimal {
    char text[340]; /* holds any double with up to 20 decimals */
} decimal;

decimal decimal_upward(double value, int decimals);
decimal decimal_downward(double value, int decimals);
