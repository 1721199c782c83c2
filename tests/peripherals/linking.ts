/** Links every function that a peripheral header declares. Run as a program, it tries every part. */

import { Diagnostics } from "../../base/diagnostics.ts";
import { DEFAULT_OPTIONS } from "../../compiler/options.ts";
import { preprocess } from "../../compiler/preprocess/mod.ts";
import { builtInHeader, loadBuiltInHeader } from "../../driver/built_in_headers.ts";
import { deviceNames, loadDevice } from "../../target/devices/mod.ts";
import { assert } from "../support/assert.ts";
import { buildProgram } from "../support/program.ts";

/** The version macros that decide a header's code. It applies to the parts that have one. */
export const HEADERS = {
  "adc.h": /^ADC_V/,
  "ancomp.h": /^ANCOM_V\d+(_\d)?$/,
  "can2510.h": /^SPI_V[13]$/,
  "capture.h": /^E?CC_V/,
  "compare.h": /^E?CC_V/,
  "ctmu.h": /^CTMU_V/,
  "dpslp.h": /^DPSLP_V/,
  "EEP.h": /^EEP_V/,
  "flash.h": /^FLASH_V\d_\d/,
  "i2c.h": /^I2C_V/,
  "mwire.h": /^MWIRE_V/,
  "pcpwm.h": /^PCPWM_V/,
  "pmp.h": /^pmp_v/,
  "portb.h": /^PTB_V/,
  "pps.h": /^PPS_V/,
  "pwm.h": /^E?PWM_V\d+(_\d)?$/,
  "reset.h": /^PTB_V[15]$|^(BOR|LVD)_V/,
  "rtcc.h": /^RTCC_V/,
  "spi.h": /^SPI_V/,
  "sw_i2c.h": /^(BOR|SW_I2C_IO)_V/,
  "sw_spi.h": /^(BOR|SW_SPI_IO)_V/,
  "sw_uart.h": /^BOR_V/,
  "timers.h": /^TMR_V\d(_\d)?$/,
  "usart.h": /^E?AUSART_V/,
  "xlcd.h": /^BOR_V/,
};

const SUPPLIED_BY_PROGRAM = [
  "DelayFor18TCY",
  "DelayPORXLCD",
  "DelayXLCD",
  "DelayRXBitUART",
  "DelayRXHalfBitUART",
  "DelayTXBitUART",
];

function isUnimplemented(name, device) {
  return /^(CAN2510Initialize|\w+_RTCC)$/.test(name) ||
    name === "OpenCTMU" && device.peripherals.includes("CTMU_V2");
}

export function allDevices() {
  return Promise.all(deviceNames().map((name) => loadDevice(name)));
}

export function versionsOf(header, device) {
  return device.peripherals.filter((macro) => HEADERS[header].test(macro));
}

async function declaredFunctions(header, device) {
  await loadBuiltInHeader(header);
  const tokens = preprocess({ path: "a.c", text: `#include <${header}>` }, {
    target: { ...DEFAULT_OPTIONS, device },
    include: ({ name }) => builtInHeader(name, device),
  }, new Diagnostics());
  const text = tokens.map((token) => token.text).join(" ");
  return [...text.matchAll(/(\w+)(?: \))? \( (?:void \)|auto )/g)].map(([, name]) => name);
}

export async function assertLinks(header, device, flags = []) {
  const names = (await declaredFunctions(header, device))
    .filter((name) => !isUnimplemented(name, device));
  assert(names.length > 0 || header === "pps.h", `${header} declares nothing for ${device.name}`);
  const source = `#include <${header}>
    ${SUPPLIED_BY_PROGRAM.map((name) => `void ${name}(void) {}`).join("\n")}
    void (*volatile kept)(void);
    void main(void) { ${names.map((name) => `kept = (void (*)(void))${name};`).join("\n")} }`;
  const { diagnostics } = await buildProgram(source, [`-p=${device.name}`, ...flags])
    .catch((error) => Promise.reject(new Error(`${header} for ${device.name}: ${error.message}`)));
  assert(diagnostics.length === 0, `${header} for ${device.name}: ${diagnostics[0]?.text}`);
  return names.length;
}

if (import.meta.main) {
  let [programs, functions, failures] = [0, 0, 0];
  for (const device of await allDevices()) {
    for (const header in HEADERS) {
      if (versionsOf(header, device).length === 0) continue;
      programs++;
      try {
        functions += await assertLinks(header, device, Deno.args);
      } catch (error) {
        failures++;
        console.error(error.message);
      }
    }
  }
  console.log(`${functions} functions in ${programs} programs; ${failures} programs failed`);
  Deno.exit(failures === 0 ? 0 : 1);
}
