/* The floating types, which are all IEEE single precision with subnormals flushed to zero. */
#ifndef __FLOAT_H
#define __FLOAT_H

#define FLT_RADIX 2
#define FLT_EVAL_METHOD 0

#ifdef __PIC18_ISO__
#define FLT_ROUNDS 1
#define DECIMAL_DIG 9
#define FLT_MANT_DIG 24
#define FLT_MIN_EXP (-125)
#else
/* C18's own figures. */
#define FLT_ROUNDS 0
#define FLT_EVAL 0
#define DECIMAL_DIG 17
#define FLT_MANT_DIG 23
#define FLT_MIN_EXP (-126)
#endif

#define FLT_DIG 6
#define FLT_MAX_EXP 128
#define FLT_MIN_10_EXP (-37)
#define FLT_MAX_10_EXP 38
#define FLT_MIN 1.17549435e-38F
#define FLT_MAX 3.40282347e+38F
#define FLT_EPSILON 1.19209290e-7F

#define DBL_MANT_DIG FLT_MANT_DIG
#define DBL_DIG FLT_DIG
#define DBL_MIN_EXP FLT_MIN_EXP
#define DBL_MAX_EXP FLT_MAX_EXP
#define DBL_MIN_10_EXP FLT_MIN_10_EXP
#define DBL_MAX_10_EXP FLT_MAX_10_EXP
#define DBL_MIN FLT_MIN
#define DBL_MAX FLT_MAX
#define DBL_EPSILON FLT_EPSILON

#define LDBL_MANT_DIG FLT_MANT_DIG
#define LDBL_DIG FLT_DIG
#define LDBL_MIN_EXP FLT_MIN_EXP
#define LDBL_MAX_EXP FLT_MAX_EXP
#define LDBL_MIN_10_EXP FLT_MIN_10_EXP
#define LDBL_MAX_10_EXP FLT_MAX_10_EXP
#define LDBL_MIN FLT_MIN
#define LDBL_MAX FLT_MAX
#define LDBL_EPSILON FLT_EPSILON

#if !defined(__EXTENDED18__) && !defined(__PIC18_ISO__)
/* Only the helpers that C18's own objects call use these flags. */
extern volatile near struct {
  unsigned IOV : 1;
  unsigned FOV : 1;
  unsigned FUN : 1;
  unsigned FDZ : 1;
  unsigned NAN : 1;
  unsigned DOM : 1;
  unsigned RND : 1;
  unsigned SAT : 1;
} __FPFLAGSbits;
#endif

#endif
