/* The real-time clock and calendar. Times and dates are in BCD. */
#ifndef __RTCC_H
#define __RTCC_H

#include <pconfig.h>
#include <GenericTypeDefs.h>

typedef enum {
  RTCCFG_MASK_RTCEN = 0x80,
  RTCCFG_MASK_FRZ = 0x40,
  RTCCFG_MASK_RTCWREN = 0x20,
  RTCCFG_MASK_RTCSYNC = 0x10,
  RTCCFG_MASK_HALFSEC = 0x08,
  RTCCFG_MASK_RTCOE = 0x04,
  RTCCFG_MASK_RTCPTR = 0x03
} RTCCFG_MASK;

typedef enum {
  ALRMCFG_MASK_ALRMEN = 0x80,
  ALRMCFG_MASK_CHIME = 0x40,
  ALRMCFG_MASK_AMASK = 0x3C,
  ALRMCFG_MASK_ALRMPTR = 0x03
} ALRMCFG_MASK;

typedef enum {
  RTCCPTR_MASK_SECMIN = 0x00,
  RTCCPTR_MASK_HRSWEEK = 0x01,
  RTCCPTR_MASK_DAYMON = 0x02,
  RTCCPTR_MASK_YEAR = 0x03
} RTCCPTR_MASK;

typedef enum {
  RTCC_RPT_HALF_SEC = 0x00,
  RTCC_RPT_SEC = 0x01,
  RTCC_RPT_TEN_SEC = 0x02,
  RTCC_RPT_MIN = 0x03,
  RTCC_RPT_TEN_MIN = 0x04,
  RTCC_RPT_HOUR = 0x05,
  RTCC_RPT_DAY = 0x06,
  RTCC_RPT_WEEK = 0x07,
  RTCC_RPT_MON = 0x08,
  RTCC_RPT_YEAR = 0x09
} rtccRepeat;


typedef union {
  struct {
    unsigned char hour, rsvd, sec, min;
  } f;
  unsigned char b[4];
  unsigned int w[2];
  unsigned long l;
} rtccTime;

typedef union {
  struct {
    unsigned char year, wday, mday, mon;
  } f;
  unsigned char b[4];
  unsigned int w[2];
  unsigned long l;
} rtccDate;

typedef union {
  struct {
    unsigned char year, rsvd, mday, mon, hour, wday, sec, min;
  } f;
  unsigned char b[8];
  unsigned int w[4];
  unsigned long l[2];
} rtccTimeDate;

#define RTCCAL_MASK_CAL 0xFF
#define ALRMRPT_MASK_ARPT 0xFF
#define MAX_MIN 0x59
#define MAX_SEC 0x59
#define MAX_WDAY 0x06
#define MAX_HOUR 0x24
#define MAX_MON 0x12
#define MIN_MON 0x01
#define MAX_MDAY 0x31
#define MIN_MDAY 0x01
#define MAX_YEAR 0x99

#ifdef RTCC_V2
#define _RTCC_CONTROL RTCCON1bits
#else
#define _RTCC_CONTROL RTCCFGbits
#endif

#define mRtccIsWrEn() _RTCC_CONTROL.RTCWREN
#define mRtccWrOff() (_RTCC_CONTROL.RTCWREN = 0)
#define mRtccIsOn() _RTCC_CONTROL.RTCEN
#define mRtccOff() (_RTCC_CONTROL.RTCEN = 0)
#define mRtccOn() (_RTCC_CONTROL.RTCEN = 1)
#define mRtccIsSync() _RTCC_CONTROL.RTCSYNC
#define mRtccWaitSync() do {} while (mRtccIsSync())
#define mRtccSetClockOe(enable) (_RTCC_CONTROL.RTCOE = (enable))
#define mRtccGetClockOe() _RTCC_CONTROL.RTCOE
#define mRtccIs2ndHalfSecond() _RTCC_CONTROL.HALFSEC
#define mRtccSetRtcPtr(pointer) (_RTCC_CONTROL.RTCPTR = (pointer))
#define mRtccClearRtcPtr() mRtccSetRtcPtr(0)
#define mRtccSetAlrmPtr(pointer) (ALRMCFGbits.ALRMPTR = (pointer))
#define mRtccClearAlrmPtr() mRtccSetAlrmPtr(0)
#define mRtccSetInt(enable) (PIE3bits.RTCCIE = (enable))
#define mRtccIsAlrmEnabled() ALRMCFGbits.ALRMEN
#define mRtccAlrmEnable() (ALRMCFGbits.ALRMEN = 1)
#define mRtccAlrmDisable() (ALRMCFGbits.ALRMEN = 0)
#define mRtccGetChimeEnable() ALRMCFGbits.CHIME
#define mRtccGetCalibration() RTCCAL
#define mRtcc_Clear_Intr_Status_Bit (PIR3bits.RTCCIF = 0)
#define mRtccGetAlarmRpt() ALRMCFGbits.AMASK
#define mRtccGetAlarmRptCount() ALRMRPT

void RtccInitClock(void);
void RtccReadAlrmDate(auto rtccDate *pDt);
void RtccReadAlrmTime(auto rtccTime *pTm);
void RtccReadAlrmTimeDate(auto rtccTimeDate *pTD);
void RtccReadDate(auto rtccDate *pDt);
void RtccReadTime(auto rtccTime *pTm);
void RtccReadTimeDate(auto rtccTimeDate *pTD);
void RtccSetAlarmRpt(auto rtccRepeat rpt, auto BOOL dsblAlrm);
void RtccSetAlarmRptCount(auto unsigned char rptCnt, auto BOOL dsblAlrm);
void RtccSetCalibration(auto int drift);
void RtccSetChimeEnable(auto BOOL enable, auto BOOL dsblAlrm);
BOOL RtccWriteAlrmDate(auto const rtccDate *pDt);
BOOL RtccWriteAlrmTime(auto const rtccTime *pTm);
BOOL RtccWriteAlrmTimeDate(auto const rtccTimeDate *pTD);
BOOL RtccWriteDate(auto const rtccDate *pDt, auto BOOL di);
BOOL RtccWriteTime(auto const rtccTime *pTm, auto BOOL di);
BOOL RtccWriteTimeDate(auto const rtccTimeDate *pTD, auto BOOL di);
void RtccWrOn(void);

/* @unimplemented Open_RTCC Close_RTCC update_RTCC */
void Open_RTCC(void);
void Close_RTCC(void);
unsigned char update_RTCC(void);

#endif
