import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { groupBy, skuKey } from '../../sku-plan/catalogue.js';
import { planBySku } from '../../sku-plan/plan.js';
import type { SkuRow } from '../../sku-plan/types.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import { readTable, refuseProblems, type Table, type TableRow } from '../table/table.js';
import { canBe } from '../table/units.js';
import { fail, type Outcome, Report, type UpdateOptions } from './outcome.js';
import { SHOPRENTER_FIELDS, toWooRow, WOO_FIELDS } from './product-fields.js';

const PRICES = ['regular_price', 'sale_price', 'price'];
const UNIT_SETTINGS = { weight: 'woocommerce_weight_unit', length: 'woocommerce_dimension_unit' };

export async function updateProducts(context: Context, file: string, options: UpdateOptions): Promise<void> {
  const { signal } = context.host;
  const report = new Report(context, file, options, 'sku');
  const client = await openClient(context, ['woocommerce', 'shoprenter']);
  const woo = client.platform === 'woocommerce' ? client : undefined;
  const table = await readTable(context, file, woo ? WOO_FIELDS : SHOPRENTER_FIELDS, options);
  if (table.header.columns.length < 2)
    throw new ConfigError(`${file} has no column to write. Name one with --map, as in --map 'On hand=stock'.`);
  // A line with nothing beside its first cell is a heading or a remark as often as a product.
  const lines = table.rows.filter(({ values }) => 'sku' in values && Object.keys(values).length > 1);
  noteRepeats(table, lines);
  await checkUnits(table, woo, signal);
  refuseProblems(context, table);

  const rows = lines.map(({ values }) => (woo ? toWooRow(values) : values) as unknown as SkuRow);
  let plan = await planBySku(client as WooCommerce, rows, { signal });
  // WooCommerce's export shows a pending or scheduled product as a draft, which is then no change.
  const unpublished = rows.filter(
    (_, at) =>
      lines[at]?.values.published === 'draft' && /^(?:pending|future)$/.test(`${plan.items[at]?.changes.status?.from}`),
  );
  for (const row of unpublished) delete row.status;
  if (unpublished.length > 0) plan = await planBySku(client as WooCommerce, rows, { signal });
  const outcomes = plan.items.map(
    ({ sku, ...item }, at): Outcome => ({ line: lines[at]?.line ?? 0, key: sku, ...item }),
  );
  warnOfFreeProducts(context, outcomes);
  async function apply(): Promise<void> {
    const changing = outcomes.filter(({ status }) => status === 'change');
    for (const [index, result] of (await plan.apply({ signal })).entries()) {
      const outcome = changing[index] as Outcome;
      if (!result.ok) fail(outcome, result.error);
      else if (!result.warnings) outcome.status = 'updated';
      else
        Object.assign(outcome, { status: 'failed', reason: result.warnings.map(({ message }) => message).join(' ') });
    }
  }
  await report.run(outcomes, apply, ['refused', 'failed']);
}

/** Suppliers write 0 where they have no price. */
function warnOfFreeProducts({ messages }: Context, outcomes: readonly Outcome[]): void {
  for (const { line, key, changes } of outcomes.filter(({ status }) => status === 'change')) {
    const name = PRICES.find((price) => /^0+(?:\.0*)?$/.test(String(changes[price]?.to)));
    if (name) messages.warn(`line ${line}, ${key}: A ${name} of 0 makes it free. A blank cell would keep the price.`);
  }
}

function noteRepeats({ problems }: Table, lines: readonly TableRow[]): void {
  for (const [first, ...others] of groupBy(lines, ({ values }) => skuKey(values.sku)).values()) {
    for (const { line, values } of others)
      problems.push({ line, text: `The SKU ${show(values.sku)} is there twice: also in line ${first?.line}.` });
  }
}

/** Nothing is converted, so a unit must be the shop's own, or where that is not known the file's only one. */
async function checkUnits({ units, problems }: Table, woo: WooCommerce | undefined, signal: AbortSignal) {
  for (const [measure, found] of groupBy(units, (one) => one.measure)) {
    if (measure === 'pieces') continue;
    const shops = woo && (await ifReadable(unitOfShop(woo, measure, signal)));
    const expected = String(shops ?? found[0]?.unit);
    for (const { line, unit } of found.filter((one) => one.unit !== expected && !canBe(one.unit, expected))) {
      const whose = shops ? "the shop's" : `that of line ${found[0]?.line}`;
      problems.push({ line, text: `The unit is ${unit}, and ${whose} is ${expected}. Convert the values.` });
    }
  }
}

async function unitOfShop(woo: WooCommerce, measure: 'currency' | 'weight' | 'length', signal: AbortSignal) {
  if (measure === 'currency') return (await woo.currency({ signal })).code;
  return (await woo.settings('products').find(UNIT_SETTINGS[measure], { signal }))?.value;
}
