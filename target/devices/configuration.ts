/** Configuration settings by name, and as the masks that `__CONFIG` and `_CONFIG_DECL` combine. */

import type { ConfigurationByte, ConfigurationSetting, Device } from "./device.ts";

/** The byte that holds the setting of this name, and the setting. */
export function findSetting(
  device: Device,
  name: string,
): { byte: ConfigurationByte; setting: ConfigurationSetting } | undefined {
  for (const byte of device.configuration) {
    const setting = byte.settings.find((candidate) => candidate.name === name);
    if (setting !== undefined) return { byte, setting };
  }
  return undefined;
}

/** The name of the value that `setting` has when its byte holds `contents`; none if reserved. */
export function settingValue(setting: ConfigurationSetting, contents: number): string | undefined {
  return [...setting.values].find(([, bits]) => bits === (contents & setting.mask))?.[0];
}

/** A mask for each value, to be combined by AND, under names such as `_WDT_OFF_2H`. */
export function configurationMasks(bytes: readonly ConfigurationByte[]): Map<string, number> {
  const masks = new Map<string, number>();
  for (const byte of bytes) {
    const suffix = byte.name.slice("CONFIG".length);
    for (const { name, mask, values } of byte.settings) {
      for (const [value, bits] of values) {
        masks.set(`_${name}_${value}_${suffix}`, (0xFF & ~mask) | bits);
      }
    }
  }
  return masks;
}
