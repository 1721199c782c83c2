/** What configuration settings and their values mean. Only `config-help` loads this. */

import type { ConfigurationSetting } from "./device.ts";

/** A pattern that must match a whole name, and a text in which `$1` is what it captured. */
type Rules = readonly (readonly [string, string])[];

const WATCHDOG: Rules = [
  ["ON|SWDTDIS", "always running"],
  ["NOSLP", "running except in sleep"],
  ["SWON", "started by software, with SWDTEN"],
];

const BROWN_OUT: Rules = [
  ["OFF", "never"],
  ["SOFT|SBORENCTRL", "when software sets SBOREN"],
  ["NOSLP|BOACTIVE|ON_ACTIVE", "except in sleep"],
  ["SBORDIS|BOHW", "always"],
];

const OSCILLATORS: Rules = [
  ["LP", "watch crystal"],
  ["XT|XT_XT", "crystal up to 4 MHz"],
  ["MS", "crystal of 3.5 to 10 MHz"],
  ["HS|HS_HS", "fast crystal"],
  ["HSMP|HSM|HS1", "crystal of 4 to 16 MHz"],
  ["HSHP|HSH|HS2", "crystal above 16 MHz"],
  ["XTPLL_XT", "crystal up to 4 MHz, through the PLL"],
  ["HSPLL|HSPLL_HS", "fast crystal, through the PLL"],
  ["HSSWPLL", "fast crystal; software turns the PLL on"],
  ["ECIOSWPLL", "external clock; software turns the PLL on"],
  ["ECIOPLL|ECPLLIO_EC", "external clock, through the PLL; RA6 is a port pin"],
  ["ECPLL|ECPLL_EC", "external clock, through the PLL; OSC2 gives out the instruction clock"],
  ["ECIO6?|ECIO_EC", "external clock; RA6 is a port pin"],
  ["EC|EC_EC", "external clock; OSC2 gives out the instruction clock"],
  ["ECCLKOUTH|ECHP|ECHCLKO|EC3IO", "external clock above 16 MHz; OSC2 gives out a clock"],
  ["ECCLKOUTM|ECMP|ECMCLKO|EC2IO", "external clock up to 16 MHz; OSC2 gives out a clock"],
  ["ECCLKOUTL|ECLP|ECLCLKO|EC1IO", "slow external clock; OSC2 gives out a clock"],
  ["ECH|ECHPIO6|ECHIO|EC3", "external clock above 16 MHz"],
  ["ECM|ECMPIO6|ECMIO|EC2", "external clock up to 16 MHz"],
  ["ECL|ECLPIO6|ECLIO|EC1", "slow external clock"],
  ["RCIO6?|ERC", "resistor and capacitor; OSC2 is a port pin"],
  ["RC[12]?|ERCCLKOUT|RCCLKO", "resistor and capacitor; OSC2 gives out the instruction clock"],
  ["INTOSC_(XT|HS)", "internal oscillator; USB runs from a crystal in $1 mode"],
  ["INTOSCIO_EC", "internal oscillator; USB runs from an external clock; RA6 is a port pin"],
  ["INTOSC_EC", "internal oscillator; USB runs from an external clock; RA6 gives out a clock"],
  ["INTOSCPLL", "internal oscillator, through the PLL; the oscillator pins are port pins"],
  ["INTOSCPLLO", "internal oscillator, through the PLL; RA6 gives out the instruction clock"],
  ["INTIO(2|67)|IRCIO(67)?|INTOSC(IO)?", "internal oscillator; the oscillator pins are port pins"],
  [
    "INTIO[17]|IRCIO7|IRCCLKOUT|INTOSC(CLK)?O",
    "internal oscillator; OSC2 gives out the instruction clock",
  ],
  ["IRC|FRC", "internal oscillator"],
  ["FRCPLL", "internal oscillator, through the PLL"],
  ["FRCDIV", "internal oscillator, divided as software says"],
  ["FRC500KHZ", "internal oscillator at 500 kHz"],
  ["LPRC", "slow internal oscillator"],
  ["PRI", "the oscillator that POSCMD chooses"],
  ["PRIPLL", "the oscillator that POSCMD chooses, through the PLL"],
  ["SOSC", "secondary oscillator"],
];

const PINS: Rules = [
  ["(?:PORT|R)([A-H])(\\d)", "R$1$2"],
  ["PORTBE", "port B or E"],
  ["PORT([A-H])", "port $1"],
  ["ON|DEFAULT", "the usual place"],
  ["OFF|ALTERNATE", "the other place"],
];

const RATIO: Rules = [["(\\d+)", "1:$1"]];
const PROTECTION: Rules = [["ON|WP(CFG)?EN", "protected"], ["OFF|WP(CFG)?DIS", "not protected"]];
const SLOW_CLOCKS: Rules = [
  ["INTOSCREF|LPRC", "slow internal oscillator"],
  ["T1OSCREF|SOSCREF|SOSC", "32 kHz crystal"],
];
const BUS_WIDTH: Rules = [["\\D*(\\d+)\\D*", "$1 bits"], ["MM", "no external bus"]];

/** A pattern of settings' names, their description, and their values' if the names do not say. */
// deno-fmt-ignore
const SETTINGS: readonly (readonly [string, string, Rules?])[] = [
  ["F?OSC", "Clock source", OSCILLATORS],
  ["POSCMD", "Primary oscillator", [["NONE", "off"], ["EC", "external clock"], ...OSCILLATORS]],
  ["FOSC2", "Clock after a reset", [["ON", "as FOSC says"], ["OFF", "slow internal oscillator"]]],
  ["OSCS", "Software may switch to the Timer1 oscillator"],
  ["IESO", "Run from the internal oscillator while the crystal starts"],
  ["FCMEN|FSCM", "Fall back on the internal oscillator if the clock stops", [
    ["CSECME", "on, and software may switch clocks"],
    ["CSECMD", "off, but software may switch clocks"],
    ["CSDCMD", "off, and software may not switch clocks"],
  ]],
  ["HFOFST", "Start running before the internal oscillator has settled"],
  ["PCLKEN|PRICLKEN", "Software cannot stop the primary oscillator"],
  ["CLKOEC|CLKOEN", "Give out the instruction clock on OSC2"],
  ["PLLEN|PLLCFG|CFGPLLEN", "The PLL is on from reset, without software's help"],
  ["PLLSEL", "PLL", [["PLL(\\d)X", "multiplies by $1"], ["PLL96", "makes 96 MHz"]]],
  ["PLLDIV", "Divisor that makes the 4 MHz that the 96 MHz PLL needs", [
    ["(?:DIV)?(\\d+)", "for a clock of $1 x 4 MHz"],
    ["NODIV", "for a clock of 4 MHz"],
    ["PLL(\\d)X", "multiply by $1 instead"],
    ["NOPLL", "no PLL"],
  ]],
  ["CPUDIV", "Divisor of the processor's clock", [
    ["OSC(\\d)_PLL\\1", "$1"],
    ["OSC(\\d)_PLL(\\d)", "$1 from the oscillator, or $2 from the 96 MHz PLL"],
    ["OSC1|NOCLKDIV", "1"],
    ["CLKDIV(\\d)", "$1"],
  ]],
  ["USBDIV", "Clock for USB", [
    ["1", "the oscillator, which must run at 48 MHz"],
    ["2", "half of the 96 MHz PLL"],
    ["OFF", "the oscillator"],
    ["ON", "half of the oscillator"],
  ]],
  ["LS48MHZ", "Clock for low-speed USB", [
    ["SYS(\\d+)X(\\d)", "a $1 MHz system clock divided by $2"],
    ["SYSX(\\d)", "the system clock divided by $1"],
  ]],
  ["LPT1OSC", "Timer1's oscillator runs at low power"],
  ["T1DIG", "Timer1's input may be the system clock"],
  ["T1OSCMX", "Timer1's oscillator", [
    ["ON", "low power in sleep"], ["OFF", "full power"], ["LOW", "on port B"], ["HIGH", "on port A"],
  ]],
  ["SOSCSEL", "Secondary oscillator", [
    ["LOW", "crystal, low power"], ["HIGH", "crystal, high power"], ["DIG", "digital input"],
  ]],
  ["INTOSCSEL", "Power of the slow internal oscillator in sleep"],
  ["RTCS?OSC", "Clock for the calendar", SLOW_CLOCKS],

  ["n?PWRT(EN)?", "Wait for the supply to settle after power-on"],
  ["BOR(EN)?", "Reset when the supply sags", BROWN_OUT],
  ["BORV", "Supply voltage below which to reset", [
    ["0", "the highest"], ["1", "the second highest"], ["2", "the second lowest"],
    ["3", "the lowest"], ["(\\d)(\\d+)", "$1.$2 V"],
  ]],
  ["BORPWR", "Power that the brown-out detector uses", [["ZPBORMV", "least"]]],
  ["nLPBOR", "Low-power brown-out reset"],
  ["VBTBOR", "Brown-out reset on the battery supply"],
  ["MCLRE", "The MCLR pin resets the part", [["OFF|INTMCLR", "it is an input"], ["EXTMCLR", "it does"]]],
  ["STVR(EN)?", "Reset when the return stack overflows or underflows"],
  ["VREGEN", "The 3.3 V regulator for USB"],
  ["RETEN", "Software may choose the ultra-low-power regulator for sleep"],

  ["WDT(EN)?", "Watchdog", WATCHDOG],
  ["WDT?PS", "Watchdog's postscaler", RATIO],
  ["WPSA", "Watchdog's prescaler", RATIO],
  ["WINEN", "The watchdog may be cleared only late in its period"],
  ["WINDIS", "When the watchdog may be cleared", [["WDTWIN", "in its window"], ["WDTSTD", "always"]]],
  ["WDTWIN", "Watchdog's window", [["PS(\\d+)_(\\d)", "$1.$2% of the period"]]],
  ["WDTCLK", "Watchdog's clock", [
    ["SYS", "instruction clock while awake"], ["FRC", "internal oscillator while awake"], ...SLOW_CLOCKS,
  ]],
  ["DSBITEN", "Deep sleep may be used"],
  ["DSBOREN", "Brown-out reset in deep sleep"],
  ["DSWDTEN", "Watchdog in deep sleep"],
  ["DSWDTOSC", "Clock of the deep-sleep watchdog", SLOW_CLOCKS],
  ["DSWDTPS", "Postscaler of the deep-sleep watchdog", [
    ...RATIO, ["K(\\d+)", "about 1:$1 thousand"], ["M(\\d+)", "about 1:$1 million"],
    ["G(\\d+)", "about 1:$1 billion"],
  ]],

  ["XINST", "Extended instruction set and indexed addressing; must agree with --extended"],
  ["DEBUG", "Give the programming pins to a hardware debugger"],
  ["LVP", "Programming without a high voltage on MCLR"],
  ["ICPRT", "The separate programming port of 44-pin packages"],

  ["PBAD(EN)?", "Port B's analogue pins after a reset", [["ON|ANA", "analogue"], ["OFF|DIG", "digital"]]],
  ["ADCSEL", "Resolution of the converter", BUS_WIDTH],
  ["IOL1WAY", "Remappable pins can be locked only once"],
  ["MSSP(7B_EN|MSK\\d?)", "Width of the I2C slave's address mask", BUS_WIDTH],
  ["ETHLED", "RA0 and RA1 drive the Ethernet LEDs"],
  ["PWMPIN", "The power PWM drives its pins from reset"],
  ["HPOL", "Active level of the odd power PWM outputs"],
  ["LPOL", "Active level of the even power PWM outputs"],
  ["T5GSEL", "Input that gates Timer5"],
  ["CINASEL", "Place of the comparators' A inputs", PINS],
  ["ECCPMX", "Place of the enhanced PWM's B and C outputs", PINS],
  ["EXCLKMX", "Place of the timers' clock input", PINS],
  ["T([03])CK?MX", "Place of Timer$1's clock input", PINS],
  ["(\\w+?)MU?X", "Place of $1", PINS],

  ["MODE|PM", "Where the program runs from", [
    ["MC|MM", "internal flash"], ["MP", "external memory"],
    ["MPB", "external memory, but for the boot block"], ["EM", "internal flash, then external memory"],
    ["XM(\\d+)", "internal flash, then external memory with $1 address bits"],
  ]],
  ["ABW|ADDRBW", "Width of external addresses", BUS_WIDTH],
  ["(DATA)?BW", "Width of external data", BUS_WIDTH],
  ["WAIT", "MEMCON may add wait states to the external bus"],
  ["EASHFT", "External addresses start again from 0"],

  ["BBSIZ", "Size of the boot block", [
    ["(?:BB)?(\\d+)", "$1 words"], ["OFF", "the smaller"], ["ON", "the larger"],
  ]],
  ["CP", "Programmers' reading of flash", PROTECTION],
  ["CPB", "Programmers' reading of the boot block", PROTECTION],
  ["CPD", "Programmers' reading of the EEPROM", PROTECTION],
  ["CP(\\d)(\\d)", "Programmers' reading of flash blocks $1 and $2", PROTECTION],
  ["CP(\\d)", "Programmers' reading of flash block $1", PROTECTION],
  ["WRTB", "Writing of the boot block", PROTECTION],
  ["WRTC|WPCFG", "Writing of the configuration", PROTECTION],
  ["WRTD", "Writing of the EEPROM", PROTECTION],
  ["WRT(\\d)(\\d)", "Writing of flash blocks $1 and $2", PROTECTION],
  ["WRT(\\d)", "Writing of flash block $1", PROTECTION],
  ["EBTR", "Table reads of flash from outside it", PROTECTION],
  ["EB(?:TR|RT)B", "Table reads of the boot block from other blocks", PROTECTION],
  ["EBTR(\\d)(\\d)", "Table reads of flash blocks $1 and $2 from other blocks", PROTECTION],
  ["EB(?:TR|RT)(\\d)", "Table reads of flash block $1 from other blocks", PROTECTION],
  ["WPDIS", "Writing of the pages that WPFP and WPEND mark out", PROTECTION],
  ["WPFP", "Page at the edge of the write-protected range"],
  ["WPEND", "Write-protected range", [
    ["PAGE_0|WPSTARTMEM", "from the start of flash to WPFP"],
    ["PAGE_WPFP|WPENDMEM", "from WPFP to the end of flash"],
  ]],
];

function whole(pattern: string): RegExp {
  return new RegExp(`^(?:${pattern})$`);
}

function apply(rules: readonly (readonly [string, string, ...unknown[]])[], name: string): string {
  const rule = rules.find(([pattern]) => whole(pattern).test(name));
  return rule === undefined ? "" : name.replace(whole(rule[0]), rule[1]);
}

export function describeSetting({ name }: ConfigurationSetting): string {
  return apply(SETTINGS, name);
}

/** Empty where the value's name says enough. */
export function describeValue(setting: ConfigurationSetting, value: string): string {
  // In a two-bit field these plain names stand for choices that elsewhere have longer ones.
  const { values } = setting;
  if (value === "ON" && values.has("NOSLP") && values.has("SBORDIS")) value = "SOFT";
  else if (value === "ON" && values.has("SWDTDIS")) value = "SWON";
  else if (value === "OFF" && /^WDT(EN)?$/.test(setting.name) && values.size === 2) value = "SWON";
  return apply(SETTINGS.find(([pattern]) => whole(pattern).test(setting.name))?.[2] ?? [], value);
}
