/* Mathematical functions. Every floating type has 32 bits, so all take and return `float`. */
#ifndef __MATH_H
#define __MATH_H

typedef float float_t;
typedef float double_t;

/* Too large to be finite. */
#define HUGE_VAL (3.0e38F * 2.0F)
#define HUGE_VALF HUGE_VAL
#define HUGE_VALL HUGE_VAL

float (acos)(auto float __x);
float (asin)(auto float __x);
float (atan)(auto float __x);
float (ceil)(auto float __x);
float (cos)(auto float __x);
float (cosh)(auto float __x);
float (exp)(auto float __x);
float (fabs)(auto float __x);
float (floor)(auto float __x);
float (log)(auto float __x);
float (log10)(auto float __x);
float (sin)(auto float __x);
float (sinh)(auto float __x);
float (sqrt)(auto float __x);
float (tan)(auto float __x);
float (tanh)(auto float __x);
float (atan2)(auto float __y, auto float __x);
float (fmod)(auto float __x, auto float __y);
float (pow)(auto float __x, auto float __y);
float (frexp)(auto float __x, auto int *__exponent);
float (ldexp)(auto float __x, auto int __exponent);
float (modf)(auto float __x, auto float *__whole);

/* From and to Microchip's old format, which has the exponent above the sign. */
float (mchptoieee)(auto unsigned long __bits);
unsigned long (ieeetomchp)(auto float __x);

/* C18 lacks these. Each yields to a program's own declaration or macro of the name. */
#ifndef round
__extra float round(auto float __x);
#endif
#ifndef trunc
__extra float trunc(auto float __x);
#endif

#ifdef __PIC18_ISO__
#define M_E 2.71828183
#define M_PI 3.14159265
#define acosf acos
#define asinf asin
#define atanf atan
#define atan2f atan2
#define ceilf ceil
#define cosf cos
#define coshf cosh
#define expf exp
#define fabsf fabs
#define floorf floor
#define fmodf fmod
#define frexpf frexp
#define ldexpf ldexp
#define logf log
#define log10f log10
#define modff modf
#define powf pow
#define roundf round
#define sinf sin
#define sinhf sinh
#define sqrtf sqrt
#define tanf tan
#define tanhf tanh
#define truncf trunc
#endif

#endif
