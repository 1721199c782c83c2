/** Where a program's bytes go, as data and as a page. A link does not load this. */

export { describeUse, renderSizePage } from "./page.ts";
export { type SizeItem, type SizeReport, sizeReport } from "./report.ts";
