import { abortable } from '../core/abort.js';

export interface Body {
  readonly text: string;
  /** The body went on past the limit, and the rest was not read. */
  readonly truncated: boolean;
}

/** Reads at most `maxBytes` of a body as UTF-8. */
export async function readBody(message: Request | Response, maxBytes: number, signal: AbortSignal): Promise<Body> {
  const { bytes, truncated } = await readBytes(message, maxBytes, signal);
  return { text: new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes), truncated };
}

/** Reads at most `maxBytes` of a body. Stops when the signal aborts, even if the stream ignores it. */
export async function readBytes(
  message: Request | Response,
  maxBytes: number,
  signal: AbortSignal,
): Promise<{ bytes: Uint8Array; truncated: boolean }> {
  const reader = message.body?.getReader();
  if (!reader) return { bytes: new Uint8Array(), truncated: false };
  const chunks: Uint8Array[] = [];
  let size = 0;
  const collect = async (): Promise<void> => {
    while (size <= maxBytes && !signal.aborted) {
      const { done, value } = await reader.read();
      if (done) return;
      chunks.push(value);
      size += value.byteLength;
    }
  };
  try {
    await abortable(collect(), signal);
  } finally {
    reader.cancel().catch(() => {});
  }
  return { bytes: join(chunks, Math.min(size, maxBytes)), truncated: size > maxBytes };
}

function join(chunks: readonly Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return (chunks[0] as Uint8Array).subarray(0, size);
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk.subarray(0, size - offset), offset);
    offset += chunk.byteLength;
  }
  return bytes;
}
