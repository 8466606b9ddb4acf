/** Differences from a release that break no program, or that correct a wrong type. Each needs its reason. */
export const ACCEPTED: { fault: RegExp; reason: string }[] = [
  { fault: /^WarningCode: may now be "/, reason: 'New features bring new warnings.' },
  {
    fault: /Query\.where\(value\)\.\w+: is now required$/,
    reason: 'A new filter. where() takes one key and its value, never the map of all filters that is compared here.',
  },
];

/** Interfaces that only the library can implement: it refuses an object that it did not make. They may grow. */
export const MADE_BY_THE_LIBRARY = ['Database'];
