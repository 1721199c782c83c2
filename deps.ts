/**
 * The one place that names outside packages. Loading any of them doubles the time of a small build,
 * so each is loaded by the code that needs it, when it needs it.
 */

export type { XmlElement } from "npm:@rgrove/parse-xml@4.2.0";

export function loadXmlParser(): Promise<typeof import("npm:@rgrove/parse-xml@4.2.0")> {
  return import("npm:@rgrove/parse-xml@4.2.0");
}
