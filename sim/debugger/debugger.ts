/** A debugger with gdb's commands. It takes lines of text and prints lines of text. */

import { InputError } from "../../base/diagnostics.ts";
import { hex } from "../../base/hex_digits.ts";
import { isBuiltIn } from "../../base/source.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { AccessKind } from "../core/data_memory.ts";
import type { Stop } from "../core/system.ts";
import type { Frame } from "../debug/backtrace.ts";
import { evaluate, locate, pointee } from "../debug/expression.ts";
import type { ProgramInfo } from "../debug/program_info.ts";
import { spellType } from "../debug/spell_type.ts";
import type { Scope } from "../debug/scope.ts";
import type { Format } from "../debug/value.ts";
import { internalsOf, type Simulator } from "../simulator.ts";
import { applyStimulus } from "../stimulus.ts";
import { ALIASES, type CommandName, COMMANDS, helpLines } from "./commands.ts";
import { resolveLocation } from "./location.ts";
import { type Interruption, Stepper, type StepperHost } from "./stepper.ts";
import { type StopPoint, StopPoints } from "./stop_points.ts";
import { type SourceLines, Views } from "./views.ts";

export interface DebuggerHost extends StepperHost {
  print(line: string): void;
  readonly sourceLine?: SourceLines;
}

const LISTED_LINES = 10;
const MAX_COUNT = 4096;

const ENDINGS: Partial<Record<Stop["reason"], string>> = {
  "idle": "The program is waiting for something that will never happen.",
  "cycle-limit": "The cycle limit is reached.",
  "warning": "A check failed.",
  "requested": "The stimulus says to stop.",
};

export class Debugger {
  /** Set by `quit`. */
  finished = false;
  /** The program's exit status, once it has ended. */
  status: number | undefined;
  private readonly info: ProgramInfo;
  private readonly points: StopPoints;
  private readonly stepper: Stepper;
  private readonly views: Views;
  private selected = 0;
  private printed = 0;
  private repeatable = "";
  private listed: { path: string; line: number } | undefined;
  private readonly displays: { expression: string; format?: Format }[] = [];

  constructor(private readonly simulator: Simulator, private readonly host: DebuggerHost) {
    this.info = internalsOf(simulator).info;
    this.points = new StopPoints(simulator);
    this.stepper = new Stepper(simulator, this.points, host);
    this.views = new Views(simulator, host.sourceLine ?? (() => undefined));
  }

  /** Carries out one command. An empty line repeats the last that stepped or listed. */
  async execute(line: string): Promise<void> {
    const text = line.trim() || this.repeatable;
    if (text === "" || text.startsWith("#")) return;
    const [, word, modifier = "", argument] = /^([^\s/]*)(?:\s*\/(\w+))?\s*(.*)$/s.exec(text)!;
    try {
      const name = commandNamed(word);
      this.repeatable = COMMANDS[name].repeats ? name : "";
      await this.handlers[name](argument, modifier);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { hint } = error.diagnostic;
      this.print([`Error: ${error.message}${hint ? `; ${hint}` : ""}`]);
    }
  }

  private readonly handlers: Record<CommandName, (argument: string, modifier: string) => unknown> =
    {
      break: (argument) => this.setBreakpoint(argument, "Breakpoint"),
      tbreak: (argument) => this.setBreakpoint(argument, "Temporary breakpoint"),
      watch: (argument) => this.setWatchpoint(argument, "write"),
      rwatch: (argument) => this.setWatchpoint(argument, "read"),
      delete: (argument) =>
        this.chosen(argument).forEach(({ number }) => this.points.remove(number)),
      disable: (argument) => this.chosen(argument).forEach((point) => point.enabled = false),
      enable: (argument) => this.chosen(argument).forEach((point) => point.enabled = true),
      run: () => this.restart([]),
      start: () => this.restart(resolveLocation("main", this.scope)),
      continue: (count) => this.move(count, () => this.stepper.runTo([]), true),
      step: (count) => this.move(count, () => this.stepLine(false)),
      next: (count) => this.move(count, () => this.stepLine(true)),
      stepi: (count) => this.stepInstruction(count, false),
      nexti: (count) => this.stepInstruction(count, true),
      finish: () => this.finish(),
      until: (argument) => {
        const addresses = this.locationOf(argument);
        return this.move("", () => this.stepper.runTo(addresses));
      },
      backtrace: () => this.print(this.views.backtrace()),
      frame: (number) => this.select(number === "" ? this.selected : countOf(number, 0)),
      up: (count) => this.select(this.selected + countOf(count)),
      down: (count) => this.select(this.selected - countOf(count)),
      print: (argument, format) => {
        const text = this.views.value(evaluate(argument, this.scope), formatOf(format));
        this.print([`$${++this.printed} = ${text}`]);
      },
      whatis: (argument) =>
        this.print([`type = ${spellType(evaluate(argument, this.scope).type)}`]),
      ptype: (argument) =>
        this.print([`type = ${spellType(evaluate(argument, this.scope).type, true)}`]),
      display: (expression, format) => {
        evaluate(expression, this.scope);
        this.displays.push({ expression, format: formatOf(format) });
        this.print(this.displayed().slice(-1));
      },
      undisplay: () => this.displays.length = 0,
      set: (argument) => evaluate(argument.replace(/^var(iable)?\s+/, ""), this.scope),
      x: (argument, modifier) => this.examine(argument, modifier),
      info: (argument) => this.print(this.information(argument.split(/\s+/))),
      list: (argument) => this.list(argument),
      disassemble: (argument) => {
        const [address] = argument ? this.locationOf(argument) : [this.frame.address];
        const range = this.info.functionAt(address);
        const count = range ? MAX_COUNT : LISTED_LINES;
        this.print(this.views.instructions(range?.start ?? address, count, range?.end));
      },
      inject: (argument) => {
        applyStimulus(this.simulator, /^[+\d]/.test(argument) ? argument : `0 ${argument}`);
        this.simulator.runFor(0);
      },
      help: () => this.print(helpLines()),
      quit: () => this.finished = true,
    };

  private print(lines: readonly string[]): void {
    for (const line of lines) this.host.print(line);
  }

  private get frame(): Frame {
    const frames = this.simulator.backtrace();
    return frames[this.selected] ?? frames[0];
  }

  private get scope(): Scope {
    return this.views.scopeOf(this.frame);
  }

  /** The file that a bare line number refers to. Start-up code does not count. */
  private get currentPath(): string | undefined {
    const main = this.info.functions.find(({ name }) => name === "main");
    return [this.listed?.path, this.frame.path, main && this.info.lineAt(main.start)?.path]
      .find((path) => path && !isBuiltIn({ path }));
  }

  private locationOf(text: string): number[] {
    return text === "" ? [this.frame.address] : resolveLocation(text, this.scope, this.currentPath);
  }

  private chosen(numbers: string): StopPoint[] {
    if (numbers === "") return [...this.points.all.values()];
    return [...new Set(numbers.split(/\s+/).map((number) => this.points.get(countOf(number))))];
  }

  private setBreakpoint(argument: string, kind: StopPoint["kind"]): void {
    const [location, condition] = splitCondition(argument);
    const addresses = this.locationOf(location);
    const line = this.info.lineAt(addresses[0]);
    const description = hex(addresses[0], 4) + (line ? `: ${line.path}:${line.line}` : "") +
      (addresses.length > 1 ? ` (${addresses.length} places)` : "");
    const { number } = this.points.addBreakpoint(addresses, { kind, description, condition });
    this.print([`${kind} ${number} at ${description}`]);
  }

  private setWatchpoint(argument: string, access: AccessKind): void {
    const [description, condition] = splitCondition(argument);
    const { simulator, scope, frame } = this;
    const value = locate(description, scope);
    const local = scope.locals.some(({ name }) => name === /^\w+(?!\w|->)/.exec(description)?.[0]);
    const level = simulator.backtrace().length - this.selected;
    const alive = (): boolean =>
      !local || simulator.backtrace().at(-level)?.function === frame.function;
    const point = this.points.addWatchpoint(value, access, { description, condition }, alive);
    this.print([`${point.kind} ${point.number}: ${description}`]);
  }

  private restart(addresses: readonly number[]): Promise<void> {
    if (this.simulator.cycles > 0) this.simulator.reset("power-on");
    this.status = undefined;
    return this.move("", () => this.stepper.runTo(addresses));
  }

  private stepLine(overCalls: boolean): Promise<Interruption | undefined> {
    if (this.info.lines.length > 0) return this.stepper.line(overCalls);
    throw new InputError("the program has no line numbers", { hint: "use stepi or nexti" });
  }

  private async stepInstruction(count: string, overCalls: boolean): Promise<void> {
    await this.move(count, () => this.stepper.instruction(overCalls));
    if (this.status === undefined && this.frame.path !== undefined) {
      this.print(this.views.instructions(this.simulator.pc, 1));
    }
  }

  private finish(): Promise<void> {
    const level = this.simulator.backtrace().length - 1 - this.selected;
    if (level === 0) throw new InputError("the outermost frame has nowhere to return to");
    this.print([`Run till exit from ${this.views.frame(this.frame)}`]);
    return this.move("", () => this.stepper.leave(level));
  }

  /** Takes a step as many times as `count` says, then shows where the program is. */
  private async move(
    count: string,
    step: () => Promise<Interruption | undefined>,
    throughBreakpoints = false,
  ): Promise<void> {
    if (this.status !== undefined) {
      throw new InputError("the program has ended", { hint: "'run' starts it again" });
    }
    const before = this.simulator.backtrace();
    let interruption: Interruption | undefined;
    for (let left = countOf(count); left > 0; left--) {
      interruption = await step();
      if (interruption && !(throughBreakpoints && "report" in interruption)) break;
    }
    this.selected = 0;
    this.listed = undefined;
    const stop = interruption && "stop" in interruption ? interruption.stop : undefined;
    if (stop?.reason === "exit") {
      this.status = stop.status;
      const { cycles } = this.simulator;
      return this.print([`The program exited with status ${stop.status} after ${cycles} cycles.`]);
    }
    const report = interruption && "report" in interruption
      ? interruption.report
      : stop && ENDINGS[stop.reason];
    const frames = this.simulator.backtrace();
    const elsewhere = frames.length !== before.length || frames[0].function !== before[0].function;
    const joint = /^[^\n]*\d$/.test(report ?? "") ? ", " : "\n";
    const heading = (report ? report + joint : "") + this.views.frame(frames[0]);
    this.print([...report || elsewhere ? [heading] : [], this.views.position(frames[0])]);
    this.print(this.displayed());
  }

  /** Expressions that mean nothing in this function are left out. */
  private displayed(): string[] {
    return this.displays.flatMap(({ expression, format }, index) => {
      try {
        const text = this.views.value(evaluate(expression, this.scope), format);
        return [`${index + 1}: ${expression} = ${text}`];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  }

  private select(number: number): void {
    const frame = this.simulator.backtrace()[number];
    if (!frame) throw new InputError(`there is no frame ${number}`);
    this.selected = number;
    this.listed = undefined;
    this.print([`#${number}  ${this.views.frame(frame)}`, this.views.position(frame)]);
  }

  private examine(argument: string, modifier: string): void {
    const count = countOf(/^\d*/.exec(modifier)![0]);
    const place = pointee(evaluate(argument, this.scope), this.scope);
    if (count > MAX_COUNT) throw new InputError(`x shows at most ${MAX_COUNT} items`);
    if (modifier.includes("i")) this.print(this.views.instructions(place.address & ~1, count));
    else this.print(this.views.memory(place, count));
  }

  private information([topic, ...rest]: readonly string[]): string[] {
    const orElse = (lines: string[], none: string): string[] => lines.length > 0 ? lines : [none];
    const topics: Record<string, () => string[]> = {
      args: () => orElse(this.views.variables(this.frame, true), "No arguments."),
      breakpoints: () => orElse([...this.points.all.values()].map(describe), "No breakpoints."),
      locals: () => orElse(this.views.variables(this.frame, false), "No locals."),
      pins: () => this.views.pins(),
      registers: () => this.views.registers(rest),
      stack: () => this.views.backtrace(),
      watchpoints: () => topics.breakpoints(),
    };
    const name = topic && Object.keys(topics).find((name) => name.startsWith(topic));
    if (!name) throw new InputError(`info takes one of ${Object.keys(topics).join(", ")}`);
    return topics[name]();
  }

  private list(argument: string): void {
    if (argument !== "" || !this.listed) {
      const path = this.currentPath;
      const own = this.frame.path === path;
      const centre = /^\d+$/.test(argument) && path
        ? { path, line: Number(argument) }
        : this.info.lineAt(this.locationOf(argument || (own ? "" : "main"))[0]);
      if (!centre) throw new InputError("there is no source for that place");
      this.listed = { path: centre.path, line: Math.max(1, centre.line - LISTED_LINES / 2) };
    }
    this.print(this.views.source(this.listed.path, this.listed.line, LISTED_LINES));
    this.listed.line += LISTED_LINES;
  }
}

/** Any unambiguous start of a name will do. */
function commandNamed(word: string): CommandName {
  if (Object.hasOwn(ALIASES, word)) return ALIASES[word];
  const names = Object.keys(COMMANDS) as CommandName[];
  const matches = names.filter((name) => name.startsWith(word));
  const name = matches.length === 1 ? matches[0] : matches.find((name) => name === word);
  if (name) return name;
  if (matches.length > 1) throw new InputError(`'${word}' could be ${matches.join(" or ")}`);
  throw new InputError(`unknown command '${word}'`, {
    hint: didYouMean(word, names) ?? "'help' lists the commands",
  });
}

function countOf(text: string, least = 1): number {
  if (text === "") return 1;
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InputError(`expected a number from ${least} up, not '${text}'`);
}

function formatOf(letter: string): Format | undefined {
  if (!/^[xdutc]?$/.test(letter)) throw new InputError("the formats are /x, /d, /u, /t and /c");
  return letter as Format || undefined;
}

function splitCondition(argument: string): [string, string | undefined] {
  const match = /(?:^|\s)if\b/.exec(argument);
  if (!match) return [argument, undefined];
  return [
    argument.slice(0, match.index).trim(),
    argument.slice(match.index + match[0].length).trim(),
  ];
}

function describe({ number, kind, description, condition, hits, enabled }: StopPoint): string {
  const notes = [condition && `if ${condition}`, !enabled && "disabled", hits && `hits: ${hits}`];
  return [`${number}  ${kind} ${description}`, ...notes.filter(Boolean)].join(", ");
}
