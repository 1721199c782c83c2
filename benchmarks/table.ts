/** Markdown tables, printed a row at a time as the figures come. */

export function printRow(...cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printTableHead(...headings: readonly string[]): void {
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => "---"));
}
