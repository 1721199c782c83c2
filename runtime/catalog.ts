/** The shape of the generated `index.ts` in each folder of the run-time library. */

export interface CatalogFile {
  /** From the `runtime` folder. */
  readonly path: string;
  /** The base names, in lower case, of the files that it may include. */
  readonly includes?: string;
  /** The external symbols that it may define. */
  readonly defines?: string;
  /** Symbols of C18's libraries that it names as not implemented. */
  readonly unimplemented?: string;
  load(): Promise<{ default: string }>;
}

/** Lists of names are strings with spaces between, which cost the least to load. */
export function namesIn(list: string | undefined): string[] {
  return list ? list.split(" ") : [];
}
