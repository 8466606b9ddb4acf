import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** In bytes. The benchmark reports against each `target`. A test holds each `ceiling`, so that a miss cannot grow. */
export const SIZE_TARGETS = [
  { name: 'WooCommerce', from: 'storewire', target: 70_000, ceiling: 89_000 },
  { name: 'verifyWebhook', from: 'storewire/webhooks', target: 3000, ceiling: 3000 },
  { name: 'Storefront', from: 'storewire/storefront', target: 40_000, ceiling: 54_000 },
];

/** A program as one minified module for a browser or a Worker, with its imports resolved from `folder`. */
export async function bundle(program: string, folder: string, external: string[] = []): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: program, resolveDir: folder },
    // Otherwise this repository's `paths` would lead to the source, and not to the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    external,
    write: false,
    logLevel: 'silent',
  });
  return outputFiles[0]!.text;
}

export async function bundledBytes(program: string, folder: string, external?: string[]): Promise<number> {
  return gzipSync(await bundle(program, folder, external), { level: 9 }).length;
}
