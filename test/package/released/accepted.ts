/** Differences from a release that break no program, or that correct a wrong type. Each needs its reason. */
export const ACCEPTED: { fault: RegExp; reason: string }[] = [
  { fault: /^WarningCode: may now be "/, reason: 'New features bring new warnings.' },
];
