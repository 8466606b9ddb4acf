import { ConfigError } from '../../core/errors.js';
import { nestsTooDeep, TOO_DEEP } from '../../core/json.js';
import { show } from '../../core/values.js';

const NUMERIC = ['order_id', 'order_total', 'customer_id', 'product_id'] as const;
const TEXT = [
  'order_key',
  'order_status',
  'order_currency',
  'date_iso',
  'date_mysql',
  'customer_email',
  'customer_name',
  'product_name',
  'product_sku',
  'flow_id',
] as const;

type Variable = (typeof NUMERIC)[number] | (typeof TEXT)[number];

/** Numeric values are decimal text, so that an amount keeps its digits. */
export type TemplateValues = Readonly<Record<Variable, string>>;

export type Template = (values: TemplateValues) => string;

type Place = 'key' | 'text' | 'bare';

const MAX_LENGTH = 1_000_000;
const VARIABLE = /\{([A-Za-z_][\w.-]*)\}/g;
/** A JSON string, with its colon if it is a key, or a variable outside any string. An open string runs to the end. */
const TOKEN = /("[^"\\]*(?:\\.?[^"\\]*)*(?:"|$))(\s*:)?|\{([A-Za-z_][\w.-]*)\}/gs;

/** Checks a template, and returns a function that gives valid JSON of the same shape for any values. */
export function compileTemplate(name: string, template: unknown): Template {
  if (typeof template !== 'string' || template.trim() === '') {
    throw new ConfigError(`${name} is empty or not text. Give JSON text, such as {"id": {order_id}}.`);
  }
  if (template.length > MAX_LENGTH) throw new ConfigError(`${name} is longer than 1,000,000 characters. Shorten it.`);
  // These stand-ins fit only where any value does: not beside a digit, nor inside an escape. Padding keeps positions.
  const probe = substitute(template, (variable, place) => {
    checkVariable(name, variable, place);
    return (place === 'bare' ? 'null' : '').padEnd(variable.length + 2);
  });
  if (nestsTooDeep(probe)) throw new ConfigError(`${name} is ${TOO_DEEP}. Flatten it.`);
  try {
    JSON.parse(probe);
  } catch (error) {
    // The parser's own message quotes the template, which may hold a key.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw new ConfigError(
      `${name} is not valid JSON${position ? ` ${position}` : ''}. Look for a missing quote or a stray comma.`,
    );
  }
  return (values) =>
    substitute(template, (variable, place) => {
      const value = values[variable as Variable];
      return place === 'bare' ? toJsonNumber(value) : JSON.stringify(value).slice(1, -1);
    });
}

/** One pass over the template, so that a value is never searched for variables. */
function substitute(template: string, textFor: (variable: string, place: Place) => string): string {
  return template.replace(TOKEN, (_token, quoted?: string, colon?: string, bare?: string) => {
    if (quoted === undefined) return textFor(bare as string, 'bare');
    return quoted.replace(VARIABLE, (_match, variable) => textFor(variable, colon ? 'key' : 'text')) + (colon ?? '');
  });
}

function checkVariable(name: string, variable: string, place: Place): void {
  if ((NUMERIC as readonly string[]).includes(variable)) return;
  if (!(TEXT as readonly string[]).includes(variable)) {
    const known = [...NUMERIC, ...TEXT].join(', ');
    throw new ConfigError(`${name} has the unknown variable ${show(variable, 30)}. The variables are ${known}.`);
  }
  if (place === 'bare') throw new ConfigError(`In ${name}, {${variable}} is text. Put it in quotes: "{${variable}}".`);
  if (place === 'key') {
    throw new ConfigError(
      `In ${name}, {${variable}} is in a key, where it could replace another field. Use it in a value.`,
    );
  }
}

function toJsonNumber(decimal: string): string {
  return /^-?\d+(?:\.\d+)?$/.test(decimal) ? decimal.replace(/^(-?)0+(?=\d)/, '$1') : 'null';
}
