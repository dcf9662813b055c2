import { CommandError, type DeviceCommand } from '../../drivers/commands.js';
import type { PinGuard } from './pin-guard.js';

function refuseIfPrivate({ name, reveals }: DeviceCommand, guard: PinGuard): void {
  if (reveals && guard.isActive) {
    throw new CommandError('forbidden', `Someone may be typing a PIN. Run ${name} when its prompt is over.`);
  }
  if (reveals === 'old-keys' && guard.isInKeyBuffer) {
    throw new CommandError('forbidden', 'The buffer may hold a PIN. Press 16 other keys to push it out.');
  }
}

/**
 * Makes a command refuse to give away a PIN. It looks before and after the command runs, because a prompt can
 * begin at any time.
 */
export function keepingPinPrivate(
  command: DeviceCommand,
  guard: PinGuard,
  keysLost: () => void,
): DeviceCommand {
  return {
    ...command,
    async run(driver, args) {
      refuseIfPrivate(command, guard);
      const result = await command.run(driver, args).finally(() => {
        if (command.takesKeys ?? command.restarts) keysLost();
      });
      refuseIfPrivate(command, guard);
      return result;
    },
  };
}
