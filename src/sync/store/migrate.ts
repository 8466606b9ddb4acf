import { show } from '../../core/values.js';
import { DatabaseError } from '../errors.js';
import type { Driver, Sql } from '../sql/driver.js';
import { fillOrderParts } from './fill-order-parts.js';
import { MIGRATIONS, type Migration } from './migrations.js';
import { keepingViews } from './sqlite-views.js';
import { newColumns, noteTakenNames, sqlAvoiding, takenNames } from './taken-names.js';

const VERSION_TABLE = 'storewire_schema';

/** Brings a database to the current format in one transaction. One that is not ours, or is newer, is only read. */
export async function migrate(
  driver: Driver,
  { create, steps = MIGRATIONS }: { create: boolean; steps?: readonly Migration[] },
): Promise<void> {
  const found = await driver.read((sql) => versionOf(driver, sql, steps.length));
  if (found === 0 && !create) {
    throw new DatabaseError(`The database ${driver.label} holds nothing of storewire's yet. Check its name.`, {
      code: 'unavailable',
    });
  }
  await driver.adopt();
  if (found === steps.length) return;

  await driver.alter(async (sql) => {
    // Another process may have been first.
    const version = await versionOf(driver, sql, steps.length);
    if (version === 0) {
      await sql.run(`CREATE TABLE ${VERSION_TABLE} (version INTEGER NOT NULL)`);
      await sql.insert(VERSION_TABLE, [{ version }]);
    }
    const statements = steps.slice(version).flatMap((step) => step(driver.dialect));
    if (version > 0) await noteTakenNames(driver.dialect, sql, statements);
    const ours = sqlAvoiding(await takenNames(driver, sql), sql);
    async function upgrade(): Promise<void> {
      for (const statement of statements) await ours.run(statement);
    }
    await (driver.dialect === 'sqlite' ? keepingViews(sql, newColumns(statements), upgrade) : upgrade());
    // After the last step, because it writes what today's code writes.
    if (version === 1) await fillOrderParts(ours);
    await sql.run(`UPDATE ${VERSION_TABLE} SET version = ?`, [steps.length]);
  });
}

/** 0 for an empty database. */
async function versionOf(driver: Driver, sql: Sql, newest: number): Promise<number> {
  const tables = await driver.tables(sql);
  if (tables.length === 0) return 0;
  const [marker] = tables.includes(VERSION_TABLE) ? await sql.all(`SELECT * FROM ${VERSION_TABLE}`) : [];
  const version = Number(marker?.version);
  if (!Number.isInteger(version) || version < 1) {
    const fix =
      driver.dialect === 'sqlite' ? 'Name a new file.' : 'Add ?schema=storewire to the URL, for a schema of its own.';
    throw new DatabaseError(
      `The database ${driver.label} was not made by storewire: it has the table ${show(tables[0])}. It was left untouched. ${fix}`,
      { code: 'foreign' },
    );
  }
  if (version <= newest) return version;
  throw new DatabaseError(
    `The database ${driver.label} has format ${version}, and this storewire knows only up to ${newest}. It was left untouched. Upgrade storewire.`,
    { code: 'newer' },
  );
}
