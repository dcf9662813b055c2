import { checkedId, refuse } from '../client.js';
import { CAPS } from '../limits.js';
import { expectArguments, screenOf, SUCCESS, type Command } from './command.js';

function checkRoom(keys: ReadonlySet<string> | ReadonlyMap<string, boolean>, key: string): void {
  if (!keys.has(checkedId(key)) && keys.size >= CAPS.keys) refuse(`Too many keys: the most is ${CAPS.keys}`);
}

export const keyCommands: Record<string, Command> = {
  client_add_key(args, client, { keyboard }) {
    expectArguments(args, 1, Infinity, 'client_add_key [-exclusively|-shared] {<key>}+');
    const flag = args[0]?.startsWith('-') ? args.shift() : undefined;
    const exclusive = flag === '-exclusively';
    if (flag && !exclusive && flag !== '-shared') client.complain(`Invalid option: ${flag}`);
    for (const key of args) {
      client.attempt(() => {
        checkRoom(client.keys, key);
        if (!keyboard.isFree(key, exclusive)) refuse(`Could not reserve key "${key}"`);
        client.keys.set(key, exclusive);
      });
    }
    return SUCCESS;
  },

  client_del_key(args, client) {
    expectArguments(args, 1, Infinity, 'client_del_key {<key>}+');
    for (const key of args) client.keys.delete(key);
    return SUCCESS;
  },

  key_add(args, client) {
    expectArguments(args, 2, Infinity, 'key_add screen_id {<key>}+');
    const { keys } = screenOf(client, args.shift());
    for (const key of args) {
      checkRoom(keys, key);
      keys.add(key);
    }
    return SUCCESS;
  },

  key_del(args, client) {
    expectArguments(args, 2, Infinity, 'key_del screen_id {<key>}+');
    const { keys } = screenOf(client, args.shift());
    return args.map((key) => (keys.delete(key) ? SUCCESS : 'huh? Key not requested')).join('\n');
  },
};
