/*
 * rtcc.h. The clock and the alarm each show one pair of their bytes at a time. Touching the high
 * byte moves on to the next pair, in the order of `rtccTimeDate`; the alarm has no year.
 */

#include <rtcc.h>
#include <unlock.h>

#if defined(RTCC_V1) || defined(RTCC_V2)

#define LAST_HOUR 0x23

static BOOL is_within(u8 bcd, u8 first, u8 last) {
  return (bcd & 0x0F) <= 9 && first <= bcd && bcd <= last;
}

static BOOL is_time(const rtccTimeDate *moment) {
  return is_within(moment->f.hour, 0, LAST_HOUR) && is_within(moment->f.min, 0, MAX_MIN) &&
      is_within(moment->f.sec, 0, MAX_SEC);
}

static BOOL is_day(const rtccTimeDate *moment) {
  return is_within(moment->f.mon, MIN_MON, MAX_MON) &&
      is_within(moment->f.mday, MIN_MDAY, MAX_MDAY) && moment->f.wday <= MAX_WDAY;
}

#define COPY_TIME(to, from) \
  ((to)->f.hour = (from)->f.hour, (to)->f.min = (from)->f.min, (to)->f.sec = (from)->f.sec)
#define COPY_DATE(to, from) \
  ((to)->f.year = (from)->f.year, (to)->f.mon = (from)->f.mon, (to)->f.mday = (from)->f.mday, \
   (to)->f.wday = (from)->f.wday)

void RtccWrOn(void) {
  UNLOCKED(_RTCC_CONTROL.RTCWREN, 1, );
}

/* Starts the 32 kHz oscillator, and leaves the clock stopped and uncalibrated. */
void RtccInitClock(void) {
  T1CON |= 0x08;
  RtccWrOn();
  mRtccOff();
  RTCCAL = 0;
  mRtccWrOff();
}

void RtccSetCalibration(int drift) {
  mRtccWaitSync();
  RTCCAL = drift;
}

/* Reads again if the seconds changed meanwhile, since a carry may have torn the rest. */
void RtccReadTimeDate(rtccTimeDate *now) {
  do {
    u8 index = 0;
    mRtccSetRtcPtr(RTCCPTR_MASK_YEAR);
    while (index < sizeof now->b) {
      now->b[index++] = RTCVALL;
      now->b[index++] = RTCVALH;
    }
  } while (now->f.sec != RTCVALL);
}

void RtccReadAlrmTimeDate(rtccTimeDate *alarm) {
  u8 index = 2;
  alarm->w[0] = 0;
  mRtccSetAlrmPtr(RTCCPTR_MASK_DAYMON);
  while (index < sizeof alarm->b) {
    alarm->b[index++] = ALRMVALL;
    alarm->b[index++] = ALRMVALH;
  }
}

/* The alarm is off while it changes, so that it cannot match a mixture of old and new. */
static BOOL suspend_alarm(BOOL suspending) {
  BOOL suspended = suspending && mRtccIsAlrmEnabled();
  mRtccWaitSync();
  if (suspended) mRtccAlrmDisable();
  return suspended;
}

static void resume_alarm(BOOL suspended) {
  if (suspended) mRtccAlrmEnable();
}

/* Writes the pairs from number `first` up to `end`; if `stopping`, with the clock stopped. */
static BOOL write_clock(const rtccTimeDate *moment, u8 first, u8 end, BOOL stopping) {
  BOOL was_writable = mRtccIsWrEn(), stopped = stopping && mRtccIsOn();
  BOOL suspended = suspend_alarm(TRUE);
  const u8 *byte = &moment->b[2 * first];
  RtccWrOn();
  if (stopped) mRtccOff();
  mRtccSetRtcPtr(RTCCPTR_MASK_YEAR - first);
  for (; first < end; first++) {
    RTCVALL = *byte++;
    RTCVALH = *byte++;
  }
  if (stopped) mRtccOn();
  resume_alarm(suspended);
  if (!was_writable) mRtccWrOff();
  return TRUE;
}

static BOOL write_alarm(const rtccTimeDate *alarm) {
  BOOL suspended = suspend_alarm(TRUE);
  u8 index = 2;
  mRtccSetAlrmPtr(RTCCPTR_MASK_DAYMON);
  while (index < sizeof alarm->b) {
    ALRMVALL = alarm->b[index++];
    ALRMVALH = alarm->b[index++];
  }
  resume_alarm(suspended);
  return TRUE;
}

void RtccReadTime(rtccTime *time) {
  rtccTimeDate now;
  RtccReadTimeDate(&now);
  COPY_TIME(time, &now);
}

void RtccReadDate(rtccDate *date) {
  rtccTimeDate now;
  RtccReadTimeDate(&now);
  COPY_DATE(date, &now);
}

void RtccReadAlrmTime(rtccTime *time) {
  rtccTimeDate alarm;
  RtccReadAlrmTimeDate(&alarm);
  COPY_TIME(time, &alarm);
}

void RtccReadAlrmDate(rtccDate *date) {
  rtccTimeDate alarm;
  RtccReadAlrmTimeDate(&alarm);
  COPY_DATE(date, &alarm);
}

BOOL RtccWriteTimeDate(const rtccTimeDate *moment, BOOL stopping) {
  return is_time(moment) && is_day(moment) && is_within(moment->f.year, 0, MAX_YEAR) &&
      write_clock(moment, 0, 4, stopping);
}

/* The hour and the day of the week share a pair, so both of these start from the present. */
BOOL RtccWriteTime(const rtccTime *time, BOOL stopping) {
  rtccTimeDate moment;
  RtccReadTimeDate(&moment);
  COPY_TIME(&moment, time);
  return is_time(&moment) && write_clock(&moment, 2, 4, stopping);
}

BOOL RtccWriteDate(const rtccDate *date, BOOL stopping) {
  rtccTimeDate moment;
  RtccReadTimeDate(&moment);
  COPY_DATE(&moment, date);
  return is_day(&moment) && is_within(moment.f.year, 0, MAX_YEAR) &&
      write_clock(&moment, 0, 3, stopping);
}

BOOL RtccWriteAlrmTimeDate(const rtccTimeDate *alarm) {
  return is_time(alarm) && is_day(alarm) && write_alarm(alarm);
}

BOOL RtccWriteAlrmTime(const rtccTime *time) {
  rtccTimeDate alarm;
  RtccReadAlrmTimeDate(&alarm);
  COPY_TIME(&alarm, time);
  return is_time(&alarm) && write_alarm(&alarm);
}

BOOL RtccWriteAlrmDate(const rtccDate *date) {
  rtccTimeDate alarm;
  RtccReadAlrmTimeDate(&alarm);
  COPY_DATE(&alarm, date);
  return is_day(&alarm) && write_alarm(&alarm);
}

void RtccSetAlarmRpt(rtccRepeat repeat, BOOL suspending) {
  BOOL suspended = suspend_alarm(suspending);
  ALRMCFGbits.AMASK = repeat;
  resume_alarm(suspended);
}

void RtccSetAlarmRptCount(u8 count, BOOL suspending) {
  BOOL suspended = suspend_alarm(suspending);
  ALRMRPT = count;
  resume_alarm(suspended);
}

void RtccSetChimeEnable(BOOL enable, BOOL suspending) {
  BOOL suspended = suspend_alarm(suspending);
  COPY_OPTION(ALRMCFGbits.CHIME, enable);
  resume_alarm(suspended);
}

#endif
