/** Defers a costly value, such as a schema, to its first use, so that importing the package builds nothing. */
/* @__NO_SIDE_EFFECTS__ */
export function once<Value>(build: () => Value): () => Value {
  let built: { value: Value } | undefined;
  return () => {
    built ??= { value: build() };
    return built.value;
  };
}
