import { Value } from '@sinclair/typebox/value';
import { argumentSchema, type DeviceCommand } from '../drivers/commands.js';
import { boards } from '../drivers/registry.js';
import type { Description, Operation } from '../server/api/operations/operation.js';

export interface CommandOperation extends Omit<Operation, 'run'> {
  /** In place of `input`: the boards' own argument schemas. */
  body: object;
}

/** The general device route, spelled out for each command in the boards' tables. */
export function commandOperations(general: Operation): CommandOperation[] {
  const byName = new Map<string, { board: string; command: DeviceCommand }[]>();
  for (const board of boards) {
    for (const command of board.commands) {
      byName.set(command.name, [...(byName.get(command.name) ?? []), { board: board.name, command }]);
    }
  }
  return [...byName].map(([name, uses]) => {
    const descriptions = groupBoards(uses, ({ description }) => description);
    const schemas = groupBoards(uses, (command) => JSON.stringify(argumentSchema(command)));
    const variants = [...schemas].map(([json, names]) => ({
      ...(JSON.parse(json) as object),
      description: names,
    }));
    const first = uses[0] && argumentSchema(uses[0].command);
    const described: Partial<Description> = {
      name: `device-${name}`,
      summary: `Device command: ${name}`,
      description: [...descriptions].map(([text, names]) => `${names}: ${text}`).join('\n\n'),
      path: general.path.replace('{command}', name),
      example: first && exampleOf(first),
    };
    return {
      ...general,
      ...described,
      body: variants.length === 1 ? { ...variants[0] } : { anyOf: variants },
    };
  });
}

/** The names of the boards that share each value. */
function groupBoards(
  uses: readonly { board: string; command: DeviceCommand }[],
  valueOf: (command: DeviceCommand) => string,
): Map<string, string> {
  const groups = new Map<string, string>();
  for (const { board, command } of uses) {
    const value = valueOf(command);
    groups.set(value, [groups.get(value), board].filter(Boolean).join(', '));
  }
  return groups;
}

function exampleOf(schema: ReturnType<typeof argumentSchema>): object | undefined {
  try {
    return Value.Create(schema);
  } catch {
    // TypeBox cannot make up a value for a pattern or a plain enum.
    return undefined;
  }
}
