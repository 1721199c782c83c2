/** The size report as one page with no scripts: a treemap of flash and a map of the RAM banks. */

import { groupBy } from "../../base/group_by.ts";
import { hex } from "../../base/hex_digits.ts";
import { byBank, lengthOf, totalLength } from "../../target/address_ranges.ts";
import { BANK_SIZE } from "../../target/core_registers.ts";
import { type Device, ramSizeOf } from "../../target/devices/device.ts";
import type { AddressRange } from "../../target/object.ts";
import STYLE from "./page.css" with { type: "text" };
import { isInFlash, type SizeItem, type SizeReport } from "./report.ts";
import { type Rectangle, treemap } from "./treemap.ts";

/** Text that is already markup. Anything else that goes into a page is escaped. */
class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | readonly Content[];

function html(fixed: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: fixed }, ...values.map(spell)));
}

function spell(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(spell).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The treemap is twice as wide as it is high. */
const TREEMAP: Rectangle = { x: 0, y: 0, width: 200, height: 100 };
/** Steps of this many degrees keep neighbouring hues far apart. */
const GOLDEN_ANGLE = 137.5;
const BANKS = 16;

type Hues = ReadonlyMap<string, number>;

export function renderSizePage(title: string, report: SizeReport, device?: Device): string {
  const hues = new Map(
    report.files.map(({ file }, index) => [file, (250 + index * GOLDEN_ANGLE) % 360]),
  );
  const variables = report.items.filter((item) => !isInFlash(item));
  const placed = variables.every(({ address }) => address !== undefined);
  // deno-fmt-ignore
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: memory use</title>
<style>${new Markup(STYLE)}</style>
<h1>${title}${device ? ` on the PIC${device.name}` : ""}</h1>
<h2>Flash <small>${describeUse(report.flash, device?.flashSize)}</small></h2>
<p>Area is bytes and colour is the source file. Constant data is hatched.</p>
<div class="treemap">${flashTiles(report, hues)}</div>
<h2>RAM <small>${describeUse(report.ram, device && ramSizeOf(device))}</small></h2>
${placed ? bankRows(variables, hues, device) : html`<p>Variables get their addresses when linked.</p>`}
<h2>Files</h2>
${fileTable(report, hues)}
<details><summary>All ${report.items.length} functions and objects</summary>${itemTable(report)}</details>
</html>
`.text;
}

export function describeUse(used: number, total: number | undefined): string {
  return total
    ? `${used} of ${total} bytes (${(100 * used / total).toFixed(1)}%)`
    : `${used} bytes`;
}

/** In hundredths of the parent's width and height. */
function position({ x, y, width, height }: Rectangle): string {
  return Object.entries({ left: x, top: y, width, height })
    .map(([side, value]) => `${side}:${+value.toFixed(3)}%`).join(";");
}

function tile(item: SizeItem, area: Rectangle, hues: Hues, label: Content): Markup {
  const place = item.address === undefined ? "" : ` at ${hex(item.address)}`;
  const tip = `${item.name}\n${item.size} bytes${place}\n${item.file}`;
  const style = `${position(area)};--hue:${hues.get(item.file)}`;
  // deno-fmt-ignore
  return html`<div class="tile ${item.kind}" style="${style}" title="${tip}"><span>${label}</span></div>\n`;
}

function flashTiles(report: SizeReport, hues: Hues): Content {
  const files = report.files.filter(({ flash }) => flash > 0);
  const byFile = groupBy(report.items.filter(isInFlash), ({ file }) => file);
  return treemap(files.map(({ flash }) => flash), TREEMAP).map((fileArea, index) => {
    const items = byFile.get(files[index].file)!;
    return treemap(items.map(({ size }) => size), fileArea).map((area, index) => {
      const item = items[index];
      const label = [item.name, area.height > 7 ? [new Markup("<br>"), item.size] : ""];
      return tile(item, { ...area, x: area.x / 2, width: area.width / 2 }, hues, label);
    });
  });
}

function bankRows(variables: readonly SizeItem[], hues: Hues, device: Device | undefined): Content {
  const bankOf = ({ start }: AddressRange): number => Math.floor(start / BANK_SIZE);
  const areaOf = (range: AddressRange): Rectangle => ({
    x: range.start % BANK_SIZE * 100 / BANK_SIZE,
    y: 0,
    width: lengthOf(range) * 100 / BANK_SIZE,
    height: 100,
  });
  const pieces = groupBy(
    variables.flatMap((item) =>
      byBank([{
        start: item.address!,
        end: Math.min(item.address! + item.size, BANKS * BANK_SIZE),
      }])
        .map((range) => ({ ...range, item }))
    ),
    bankOf,
  );
  const present = groupBy(byBank(device?.ram ?? []), bankOf);
  return [...new Set([...present.keys(), ...pieces.keys()])].sort((a, b) => a - b).map((bank) => {
    const used = pieces.get(bank) ?? [];
    const free = (present.get(bank) ?? [{ start: 0, end: BANK_SIZE }])
      // deno-fmt-ignore
      .map((range) => html`<div class="free" style="${position(areaOf(range))}"></div>`);
    const tiles = used.map((piece) => tile(piece.item, areaOf(piece), hues, piece.item.name));
    // deno-fmt-ignore
    return html`<div class="bank"><span>${hex(bank * BANK_SIZE, 3)} bank ${bank}</span><div>${free}${tiles}</div><span>${totalLength(used)} used</span></div>\n`;
  });
}

function table(heads: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const row = (tag: string, cells: readonly Content[]): Content => [
    new Markup("<tr>"),
    cells.map((cell, index) => [
      new Markup(typeof rows[0]?.[index] === "number" ? `<${tag} class="number">` : `<${tag}>`),
      cell,
    ]),
    "\n",
  ];
  // deno-fmt-ignore
  return html`<table>${row("th", heads)}${rows.map((cells) => row("td", cells))}</table>`;
}

function fileTable({ files }: SizeReport, hues: Hues): Markup {
  return table(
    ["Flash", "RAM", "File"],
    files.map(({ file, flash, ram }) => {
      // deno-fmt-ignore
      const swatch = html`<span class="swatch" style="--hue:${hues.get(file)!}"></span>`;
      return [flash, ram, [swatch, file]];
    }),
  );
}

function itemTable({ items }: SizeReport): Markup {
  return table(
    ["Bytes", "Kind", "Name", "File"],
    items.map(({ size, kind, name, file }) => [size, kind, name, file]),
  );
}
