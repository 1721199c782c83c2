/** Configuration bytes and ID locations. */

import { hex } from "../../base/hex_digits.ts";
import { didYouMean } from "../../base/suggest.ts";
import { type Device, findSetting, findValue } from "../../target/devices/mod.ts";
import { ID_LOCATIONS_END, ID_LOCATIONS_START } from "../../target/memory_map.ts";
import { truncate } from "../instruction.ts";
import { splitOperands } from "../lines.ts";
import { Code, Fault } from "../messages.ts";
import type { Pass } from "../pass.ts";
import { numberOf, UNKNOWN } from "../value.ts";
import { type DirectiveTable, nameAndValue, operandsOf, type Statement } from "./directive.ts";

function particularDevice(pass: Pass): Device {
  const device = pass.device();
  if (device) return device;
  throw new Fault(Code.Configuration, "configuration needs a particular processor");
}

function mixed(): Fault {
  return new Fault(Code.MixedConfiguration, "'config' and '__config' cannot both be used");
}

function configure(pass: Pass, statement: Statement): void {
  const device = particularDevice(pass);
  if (pass.settings.size === 0) {
    if (device.configuration.some(({ address }) => pass.specialBytes.has(address))) throw mixed();
  }
  // A `#define` may stand for settings or a value, but one named `ON` must not get in the way.
  const texts = operandsOf(pass, statement)
    .flatMap((text) => text.includes("=") ? [text] : splitOperands(pass.substitution.expand(text)));
  for (const [name, value = ""] of texts.map(nameAndValue)) {
    pass.attempt(() => applySetting(pass, device, name, value));
  }
}

/** The first spelling of `name` for which `find` gives something. */
function lookUp<Found>(
  pass: Pass,
  name: string,
  find: (spelling: string) => Found | undefined,
): Found | undefined {
  return find(name) ?? find(name.toUpperCase()) ??
    find(pass.substitution.expand(name).toUpperCase());
}

function applySetting(pass: Pass, device: Device, name: string, valueName: string): void {
  const found = lookUp(pass, name, (spelling) => findSetting(device, spelling));
  if (!found) {
    const settings = device.configuration.flatMap(({ settings }) => settings);
    const hint = (): string | undefined => didYouMean(name, settings.map(({ name }) => name));
    throw new Fault(Code.Configuration, `the ${device.name} has no setting '${name}'`, name, hint);
  }
  const { byte, setting } = found;
  const bits = lookUp(pass, valueName, (spelling) => findValue(setting, spelling));
  if (bits === undefined) {
    const choices = [...setting.values.keys()];
    const hint = (): string => didYouMean(valueName, choices) ?? `choose ${choices.join(", ")}`;
    throw new Fault(Code.Configuration, `${name} cannot be '${valueName}'`, valueName, hint);
  }
  if ((pass.settings.get(setting.name) ?? bits) !== bits) {
    throw new Fault(Code.Configuration, `${name} already has another value`, name);
  }
  // A whole program states every byte; an object leaves the rest to other objects.
  if (pass.settings.size === 0 && !pass.relocatable) {
    for (const { address, initial } of device.configuration) {
      pass.specialBytes.set(address, { value: initial, line: pass.line });
    }
  }
  pass.settings.set(setting.name, bits);
  const old = pass.specialBytes.get(byte.address)?.value ?? byte.initial;
  const value = old & ~setting.mask | bits;
  pass.specialBytes.set(byte.address, { value, line: pass.line });
}

/** `__config address, value` or `__idlocs address, value`. */
function setByte(pass: Pass, statement: Statement, first: number, last: number): void {
  const [addressText, valueText] = operandsOf(pass, statement, 2, 2);
  const place = pass.evaluate(addressText);
  const value = truncate(pass, pass.numberOf(valueText), 8, valueText);
  if (place === UNKNOWN) return;
  const address = numberOf(place);
  if (address < first || address > last) {
    const text = `'${statement.operation}' sets ${hex(first)} to ${hex(last)}, not ${hex(address)}`;
    throw new Fault(Code.OutOfRange, text, addressText);
  }
  if (pass.specialBytes.has(address)) {
    throw new Fault(Code.Overwrite, `the byte at ${hex(address)} is already set`, addressText);
  }
  pass.listing?.showBytes(address, [value], false);
  pass.specialBytes.set(address, { value, line: pass.line });
}

function setConfigurationByte(pass: Pass, statement: Statement): void {
  if (pass.settings.size > 0) throw mixed();
  const addresses = particularDevice(pass).configuration.map(({ address }) => address);
  // Old sources also set the unused halves of configuration words.
  setByte(pass, statement, Math.min(...addresses) & ~1, Math.max(...addresses) | 1);
}

export const CONFIGURATION_DIRECTIVES: DirectiveTable = {
  config: { run: configure },
  __config: { run: setConfigurationByte },
  __fuses: { run: setConfigurationByte },
  __idlocs: {
    run: (pass, statement) => setByte(pass, statement, ID_LOCATIONS_START, ID_LOCATIONS_END - 1),
  },
};
