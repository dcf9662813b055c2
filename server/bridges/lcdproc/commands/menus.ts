import { checkedId, refuse, type Client } from '../client.js';
import { Item, ITEM_TYPES } from '../menu/item.js';
import { expectArguments, SUCCESS, type Command } from './command.js';
import { linkOf, setOptions, shortened } from './menu-options.js';

const NO_MENU = 'Cannot find menu id';

/** An empty id is the client's root. */
function menuOf(client: Client, id = ''): Item {
  return (id === '' ? client.menu : client.items.get(id)) ?? refuse(NO_MENU);
}

function itemOf(client: Client, menuId = '', id = ''): Item {
  const menu = menuOf(client, menuId);
  const item = client.items.get(id);
  return item?.isWithin(menu) ? item : refuse('Cannot find item');
}

export const menuCommands: Record<string, Command> = {
  menu_add_item(args, client, server) {
    const name = client.name ?? refuse('You need to give your client a name first');
    expectArguments(args, 3, Infinity, 'menu_add_item <menuid> <newitemid> <type> [<text>] [<option>]+');
    const [menuId, id = '', typeName, ...options] = args;
    const given = menuId === '' ? undefined : menuOf(client, menuId);
    if (given && given.type !== 'menu') refuse(NO_MENU);
    if (client.items.has(checkedId(id))) refuse('Item id already in use');
    const type = ITEM_TYPES.find((known) => known === typeName) ?? refuse('Invalid menuitem type');
    server.checkQuota(client, 'menu items');

    client.menu ??= new Item('_client_menu_', 'menu', shortened(name), server.menus.main, client);
    const text = options[0]?.startsWith('-') ? undefined : options.shift();
    const item = new Item(id, type, shortened(text ?? ''), given ?? client.menu, client);
    client.items.set(id, item);
    setOptions(item, options, client);
    server.sync.touch();
    return SUCCESS;
  },

  menu_set_item(args, client, { menus, sync }) {
    expectArguments(args, 3, Infinity, 'menu_set_item <menuid> <itemid> {<option>}+');
    const [menuId, id, ...options] = args;
    const item = itemOf(client, menuId, id);
    const spelling = (): string => [item.number, item.v6, item.string].join();
    const before = spelling();
    setOptions(item, options, client);
    // A client that only repeats the value must not undo what is being typed.
    if (item === menus.current && spelling() !== before) menus.restartEdit();
    sync.touch();
    return SUCCESS;
  },

  menu_del_item(args, client, { menus, sync }) {
    expectArguments(args, 1, 2, 'menu_del_item <menuid> <itemid>');
    if (!client.menu) refuse('Client has no menu');
    menus.remove(itemOf(client, args.at(-2), args.at(-1)));
    sync.touch();
    return SUCCESS;
  },

  menu_goto(args, client, { menus, sync }) {
    expectArguments(args, 1, 2, 'menu_goto <menuid> [<predecessor_id>]');
    const [id, predecessor] = args;
    const item = id === '_quit_' ? undefined : menuOf(client, id);
    if (item && predecessor !== undefined)
      client.attempt(() => (item.prev = linkOf(item, 'predecessor', predecessor)));
    menus.goTo(item);
    sync.touch();
    return SUCCESS;
  },

  menu_set_main(args, client, { menus }) {
    expectArguments(args, 1, 1, 'menu_set_main <menuid>');
    menus.entry = args[0] === '_main_' ? menus.main : menuOf(client, args[0]);
    return SUCCESS;
  },
};
