import type { Command } from 'commander';
import { createProgram } from '../../../src/cli/commands/program.js';

/** Every spelling that a command accepts: its names, flags, arguments and their choices, and those of its subcommands. */
export function usagesOf(command: Command, parent = ''): string[] {
  const path = `${parent}${command.name()}`;
  const withChoices = (usage: string, choices: string[] = []) => [
    usage,
    ...choices.map((choice) => `${usage}=${choice}`),
  ];
  return [
    ...[command.name(), ...command.aliases()].map((name) => parent + name),
    ...command.registeredArguments.flatMap((argument, index) => [
      ...withChoices(`${path} <argument ${index + 1}>`, argument.argChoices),
      ...(argument.required ? [] : [`${path} without <argument ${index + 1}>`]),
    ]),
    ...command.options.flatMap(({ short, long, required, optional, argChoices }) =>
      [short, long]
        .filter(Boolean)
        .flatMap((flag) => [
          ...(required ? [] : [`${path} ${flag}`]),
          ...(required || optional ? withChoices(`${path} ${flag} <value>`, argChoices) : []),
        ]),
    ),
    ...command.commands.flatMap((child) => usagesOf(child, `${path} `)),
  ];
}

/** Declaring the commands uses neither the process nor its messages. */
export const currentUsages = (): string[] => usagesOf(createProgram({} as never, {} as never));

/** A choice also survives when its flag now takes any value. */
export function lostUsages(released: string[], current: string[]): string[] {
  const takesAnything = (usage: string) =>
    current.includes(usage) && !current.some((each) => each.startsWith(`${usage}=`));
  return released
    .filter((usage) => !current.includes(usage) && !takesAnything(usage.replace(/=.*/, '')))
    .map((usage) => `${usage}: is gone`);
}
