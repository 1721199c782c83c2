/** The files of a new project: a program that blinks an LED, and a test of it for the simulator. */

import type { Device } from "../../target/devices/mod.ts";

/** For the settings whose defaults surprise a beginner: the values to try, in order, and why. */
const CONFIGURATION:
  readonly (readonly [setting: RegExp, values: readonly RegExp[], why: string])[] = [
    [/^F?OSC$/, [
      /^(?:INTIO67|INTIO2|INTOSC|INTOSCIO|INTOSCIO_EC|IRCIO67|IRCIO|IRC)$/,
      /^HS$/,
      /^HS/,
    ], "the clock source"],
    [/^WDT(?:EN)?$/, [/^OFF$/], "no watchdog resets"],
    [/^LVP$/, [/^OFF$/], "a floating PGM pin must not stop the part"],
    [/^XINST$/, [/^OFF$/], "must agree with the compiler's mode"],
    [/^PBADEN$/, [/^OFF$/], "port B starts digital"],
    [/^STVR(?:EN)?$/, [/^ON$/], "reset if the return stack overflows"],
  ];

export function starterFiles(device: Device, name: string): Record<string, string> {
  const [port, bit] = ledPin(device);
  const latch = `LAT${port}bits.LAT${port}${bit}`;
  const direction = `TRIS${port}bits.TRIS${port}${bit}`;
  return {
    "main.c": `#include <p18cxxx.h>
#include <delays.h>
#include "led.h"

/* 'pic18 config-help ${device.name}' lists all the settings. */
${configurationLines(device).join("\n")}

void main(void) {
  led_init();
  for (;;) {
    led_toggle();
    Delay10KTCYx(12);
  }
}
`,
    "led.h": `#ifndef LED_H
#define LED_H

/* An LED on pin R${port}${bit}. */
void led_init(void);
void led_toggle(void);

#endif
`,
    "led.c": `#include <p18cxxx.h>
#include "led.h"

void led_init(void) {
  ${latch} = 0;
  ${direction} = 0;
}

void led_toggle(void) {
  ${latch} ^= 1;
}
`,
    "led_test.c": `/*
 * A test for the simulator. Its exit status is 0, or the number of the check that failed:
 *
 *   ${testCommand(device)}
 */
#include <p18cxxx.h>
#include "led.h"

int main(void) {
  led_init();
  if (${direction} != 0) return 1;
  if (${latch} != 0) return 2;
  led_toggle();
  if (${latch} != 1) return 3;
  led_toggle();
  if (${latch} != 0) return 4;
  return 0;
}
`,
    [`${name}.mcp`]: `[HEADER]
magic_cookie={66E99B07-E706-4689-9E80-9B2582898A13}
file_version=1.0
device=PIC${device.name}
[FILE_INFO]
file_000=main.c
file_001=led.c
file_002=led.h
[SUITE_INFO]
suite_guid={5B7D72DD-9861-47BD-9F60-2BE967BF8416}
`,
  };
}

export function testCommand(device: Device): string {
  return `pic18 run -p ${device.name} led_test.c led.c`;
}

function configurationLines(device: Device): string[] {
  const settings = device.configuration.flatMap((byte) => byte.settings);
  return CONFIGURATION.flatMap(([pattern, preferences, why]) => {
    const setting = settings.find(({ name }) => pattern.test(name));
    const [value] = preferences.flatMap((wanted) =>
      [...setting?.values.keys() ?? []].filter((each) => wanted.test(each))
    );
    return value === undefined
      ? []
      : [`${`#pragma config ${setting!.name} = ${value}`.padEnd(36)} /* ${why} */`];
  });
}

/** The first pin that can be an output, on port B if possible. */
function ledPin(device: Device): [port: string, bit: number] {
  const has = (register: string, bit: number): boolean =>
    device.registers.get(register)?.fields.some(({ name }) => name === `${register}${bit}`) ??
      false;
  const pins = [..."BCA"].flatMap((port) =>
    [0, 1, 2, 3, 4, 5].map((bit): [string, number] => [port, bit])
  );
  return pins.find(([port, bit]) => has(`LAT${port}`, bit) && has(`TRIS${port}`, bit))!;
}
