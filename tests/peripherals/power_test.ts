import { assert, assertEquals } from "../support/assert.ts";
import { assertPasses, firmware } from "./support.ts";

Deno.test("each kind of reset and wake-up is told from the others", async () => {
  const simulator = await firmware(
    "18F4620",
    "reset.h",
    `
    note();
    StatusReset();
    while (!order) {}
    if (order == 1) WDTCONbits.SWDTEN = 1;
    else if (order == 2) { WDTCONbits.SWDTEN = 1; Sleep(); WDTCONbits.SWDTEN = 0; note(); }
    else { INTCONbits.INT0IE = 1; Sleep(); PIR2bits.HLVDIF = 1; note(); }
    for (;;) {}`,
    `
    #pragma config WDT = OFF, WDTPS = 1
    volatile unsigned char cause, order;
    void note(void) {
      order = 0;
      cause = isPOR() | isBOR() << 1 | isMCLR() << 2 | isWDTTO() << 3 | isWDTWU() << 4 |
        isWU() << 5 | isLVD() << 6;
    }`,
  );
  const causeAfter = (event) => {
    event();
    simulator.runFor(6000);
    return simulator.read("cause");
  };
  assertEquals(causeAfter(() => {}), 0x01);
  assertEquals(causeAfter(() => simulator.reset("brown-out")), 0x02);
  assertEquals(causeAfter(() => simulator.reset("mclr")), 0x04);
  assertEquals(causeAfter(() => simulator.write("order", 1)), 0x08);
  assertEquals(causeAfter(() => simulator.write("order", 2)), 0x10);
  causeAfter(() => simulator.reset("mclr"));
  causeAfter(() => simulator.write("order", 3));
  assertEquals(causeAfter(() => simulator.write("INT0IF", 1)), 0x60);
});

Deno.test("deep sleep begins straight after DSEN is set", async () => {
  const simulator = await firmware("18F46J50", "dpslp.h", "GotoDeepSleep(DPSLP_ULPWU_ENABLE);");
  let enabledAt;
  simulator.observe(({ pc }) => enabledAt = pc, ["DSCONH"]);
  simulator.run({ maxCycles: 1000 });
  assert(simulator.asleep && simulator.read("REGSLP"));
  assertEquals([simulator.read("DSCONH"), ...simulator.readProgram(enabledAt + 2, 2)], [
    0x82,
    3,
    0,
  ]);
});

/** Eight bytes behind a window of two, which moves on whenever its high byte is touched. */
function calendarWindow(simulator, name, control) {
  const bytes = new Uint8Array(8);
  const [low, high] = [`${name}L`, `${name}H`].map((register) => simulator.addressOf(register));
  const pointer = () => simulator.read(control) & 3;
  let isMoving = false;
  simulator.observe(({ kind, address, value }) => {
    if (isMoving) return;
    isMoving = true;
    if (kind === "write" && (address === low || address === high)) {
      bytes[6 - 2 * pointer() + address - low] = value;
    }
    if (address === high && pointer() > 0) simulator.write(control, simulator.read(control) - 1);
    simulator.after(0, () => {
      simulator.write(low, bytes[6 - 2 * pointer()]);
      simulator.write(high, bytes[7 - 2 * pointer()]);
    });
    isMoving = false;
  }, [low, high, control]);
  return bytes;
}

Deno.test("the calendar and its alarm are written and read through their windows", async () => {
  const simulator = await firmware(
    "18F46J50",
    "rtcc.h",
    `
    rtccTimeDate moment;
    rtccTime time;
    rtccDate date;
    RtccInitClock();
    CHECK(T1CONbits.T1OSCEN && !mRtccIsWrEn());
    moment.f.rsvd = 0;
    moment.f.year = 0x24; moment.f.mon = 0x12; moment.f.mday = 0x31; moment.f.wday = 2;
    moment.f.hour = 0x23; moment.f.min = 0x58; moment.f.sec = 0x57;
    CHECK(RtccWriteTimeDate(&moment, TRUE) && RtccWriteAlrmTimeDate(&moment));
    RtccReadTime(&time);
    RtccReadDate(&date);
    CHECK(time.f.hour == 0x23 && time.f.sec == 0x57 && date.f.year == 0x24 && date.f.wday == 2);
    time.f.min = 0x1A;
    date.f.mon = 0x13;
    CHECK(!RtccWriteTime(&time, FALSE) && !RtccWriteDate(&date, FALSE));
    time.f.min = 0x10;
    date.f.mon = 0x11;
    CHECK(RtccWriteTime(&time, FALSE) && RtccWriteDate(&date, FALSE));
    mRtccAlrmEnable();
    time.f.hour = date.f.mday = 5;
    CHECK(RtccWriteAlrmTime(&time) && RtccWriteAlrmDate(&date));
    time.l = date.l = 0;
    RtccReadAlrmTime(&time);
    RtccReadAlrmDate(&date);
    CHECK(time.f.hour == 5 && time.f.min == 0x10 && date.f.mday == 5 && date.f.mon == 0x11);
    RtccSetAlarmRpt(RTCC_RPT_HOUR, TRUE);
    RtccSetAlarmRptCount(9, TRUE);
    RtccSetChimeEnable(TRUE, FALSE);
    RtccSetCalibration(-3);
    CHECK((ALRMCFG & 0xFC) == 0xD4 && ALRMRPT == 9 && RTCCAL == 0xFD);
    RtccWrOn();
    CHECK(mRtccIsWrEn());`,
  );
  const clock = calendarWindow(simulator, "RTCVAL", "RTCCFG");
  const alarm = calendarWindow(simulator, "ALRMVAL", "ALRMCFG");
  assertPasses(simulator);
  assertEquals([...clock], [0x24, 0, 0x31, 0x11, 0x23, 2, 0x57, 0x10]);
  assertEquals([...alarm], [0, 0, 5, 0x11, 5, 2, 0x57, 0x10]);
});

Deno.test("the unlock sequence runs unbroken to a bit outside the access bank", async () => {
  const simulator = await firmware("18F46J50", "pps.h", "PPSLock();");
  const cycles = [];
  simulator.observe(({ kind, cycle }) => kind === "write" && cycles.push(cycle), [
    "EECON2",
    "PPSCON",
  ]);
  assertPasses(simulator);
  assertEquals(cycles.map((cycle) => cycle - cycles[0]), [0, 2, 3]);
});
