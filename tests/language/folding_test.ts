import { Interpreter } from "../optimize/interpreter.ts";
import { assertEquals } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { moduleOf } from "./translate.ts";

const TYPES = ["char", "int", "short long", "long"].flatMap((
  type,
) => [`signed ${type}`, `unsigned ${type}`]);
const OPERATORS = "+ - * / % & | ^ << >> < <= > >= == != && ||".split(" ");

/** A random expression over v0 to v3 in which nothing is undefined. */
function expression(random, depth) {
  if (depth === 0) return `v${random.below(4)}`;
  const [left, right] = [expression(random, depth - 1), expression(random, random.below(depth))];
  const operator = random.pick(OPERATORS);
  if (random.below(5) === 0) {
    return `${random.pick(["-", "~", "!", `(${random.pick(TYPES)})`])}(${left})`;
  }
  if (random.below(9) === 0) return `(v0 & 1 ? ${left} : ${right})`;
  const guard = "/%".includes(operator) ? " | 1" : /<<|>>/.test(operator) ? " & 15" : "";
  return `(${left} ${operator} (${right}${guard}))`;
}

function operands(random) {
  const values = () => [0, 1, -1, 0x7F, 0x80, 0x8000, random.next(), random.next()];
  return [0, 1, 2, 3].map(() => ({ type: random.pick(TYPES), value: `${random.pick(values())}L` }));
}

for (const options of [{}, { promoteIntegers: true }, { iso: true }]) {
  Deno.test(`constants, variables and compound assignment agree with ${JSON.stringify(options)}`, () => {
    const random = new Random(3);
    for (let round = 0; round < 500; round++) {
      const given = operands(random);
      const text = expression(random, 3);
      const operator = random.pick(OPERATORS.slice(0, 10));
      const operand = `(${text} ${/<<|>>/.test(operator) ? "& 15" : "| 1"})`;
      const whole = `(${given[0].type})(v0 ${operator} ${operand})`;
      const locals = given.map(({ type, value }, index) => `${type} v${index} = ${value};`).join(
        "",
      );
      const source = `long run(void) { ${locals} return ${whole}; }
        long update(void) { ${locals} return v0 ${operator}= ${operand}; }
        long constant = ${
        whole.replace(/v(\d)/g, (_, n) => `((${given[n].type})${given[n].value})`)
      };
        long folded(void) { return constant; }`;
      const machine = new Interpreter(moduleOf(source, options));
      const expected = machine.call("folded");
      assertEquals([machine.call("run"), machine.call("update")], [expected, expected], source);
    }
  });
}
