import { decodeSource, stringBytes } from "../base/source.ts";
import { nearestName } from "../base/suggest.ts";
import { assertEquals } from "./support/assert.ts";

const decoded = (text) => decodeSource("a.c", stringBytes(text)).text;

Deno.test("every kind of line end becomes one LF", () => {
  assertEquals(decoded("a\r\nb\r\r\nc\rd\n"), "a\nb\nc\nd\n");
});

Deno.test("a byte-order mark and a final ^Z are not text, and other bytes are kept", () => {
  assertEquals(decoded("\xEF\xBB\xBFa\x80\xFF\n\x1A"), "a\x80\xFF\n");
});

Deno.test("UTF-16 is read in either byte order", () => {
  assertEquals(decoded("\xFF\xFEa\0b\0"), "ab");
  assertEquals(decoded("\0a\0b"), "ab");
});

Deno.test("a suggestion is the nearest name, and only a near one", () => {
  assertEquals(nearestName("protb", ["PORTA", "PORTB", "TRISB"]), "PORTB");
  assertEquals(nearestName("banana", ["PORTA", "PORTB"]), undefined);
});
