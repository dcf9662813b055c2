export const lines = (text: string) => text.trim().split(/\s*\n\s*/);
export const named = ['hello', 'client_set -name Test'];

/** Commands, good and bad, to which LCDd and lcdhub must give the same replies. */
export const SCRIPTS = {
  'before hello': ['noop', 'screen_add a', 'nonsense', '  ', '', 'x'.repeat(60), 'hello there', 'hello'],
  tokens: lines(String.raw`
    test_func a"b c"d {x{y} "" \q a}b
    test_func {a "b" c} "a {b} c" a\ b \"q\" {\}} x\ty {}
    test_func "open
    test_func {open
    test_func ${'a '.repeat(38)}
    test_func ${'a '.repeat(39)}
    test_func trailing${'\\'}`),
  session: lines(`
    hello
    client_set
    client_set name a
    client_set -name a b
    client_set -colour red
    client_set -colour name
    noop
    noop more
    backlight
    backlight on
    backlight purple
    backlight on off
    output
    output on
    output 0x1f
    output 12abc
    output 089
    sleep
    sleep 0
    sleep 100
    sleep soon`),
  screens: lines(`
    hello
    screen_add
    screen_add a b
    screen_add a
    screen_add a
    screen_set
    screen_set a
    screen_set b
    screen_set b -name x
    screen_set a -name x wid 10 -hgt 0 -duration -1 -timeout 0 -heartbeat maybe -cursor odd
    screen_set a -priority 0 -priority 64 -priority urgent -priority hidden -priority 12abc
    screen_set a -backlight odd -backlight toggle -backlight open
    screen_set a -cursor_x 10 -cursor_x 11 -cursor_y 0 -cursor_y 4 -cursor_y 5
    screen_set a -colour red
    ${['name', 'wid', 'hgt', 'priority', 'duration', 'timeout', 'heartbeat', 'backlight', 'cursor', 'cursor_x', 'cursor_y'].map((option) => `screen_set a ${option}`).join('\n')}
    screen_del
    screen_del b
    screen_del a
    screen_del a`),
  widgets: lines(`
    hello
    screen_add s
    widget_add s
    widget_add x w string
    widget_add s w dial
    widget_add s w string -in
    widget_add s w string -in nowhere
    widget_add s w string other words
    widget_add s w string -in a b
    ${['string', 'title', 'hbar', 'vbar', 'icon', 'scroller', 'frame', 'num'].map((type) => `widget_add s ${type} ${type}\nwidget_set s ${type} 1 2 3 4 5 6 7 8 9`).join('\n')}
    widget_add s child string in frame
    widget_add s string title
    widget_set s string
    widget_set x string 1
    widget_set s x 1
    widget_set s string -1 1 a
    widget_set s string 1x 99 a
    widget_set s vbar 1 1 -5
    widget_set s icon 1 1 heart_open
    widget_set s icon 1 1 HEART
    widget_set s icon a 1 HEART
    widget_set s scroller 1 1 5 1 x 1 a
    widget_set s scroller 1 1 5 b x 1 a
    widget_set s scroller 1 1 5 1 marquee junk a
    widget_set s frame 1 1 5 1 5 5 m 1
    widget_set s frame 1 1 5 1 5 x v 1
    widget_set s frame 1 1 5 1 5 5 vertical 1
    widget_set s num 1 11
    widget_set s child 1 1 a
    widget_del s
    widget_del x string
    widget_del s x
    widget_del s string
    widget_set s string {now the title}`),
  keys: lines(`
    hello
    client_add_key
    client_add_key -shared
    client_add_key Up Up F1
    client_add_key Escape
    client_add_key -exclusively Enter F1 F2
    client_add_key F2
    client_add_key -sometimes F3
    client_del_key
    client_del_key F2 F9
    client_add_key -exclusively F2`),
  menus: lines(String.raw`
    hello
    menu_add_item "" a action
    client_set -name Test
    menu_del_item "" a
    menu_add_item "" a
    menu_add_item "" m menu Menu
    menu_add_item x a action
    menu_add_item "" a dial
    menu_add_item "" m action
    menu_add_item m a action -text Act -menu_result quit
    menu_add_item m c checkbox Check -value gray -allow_gray true
    menu_add_item m r ring Ring -strings "a\tb" -value 5
    menu_add_item m s slider Slider -minvalue -5 -maxvalue 0x10 -stepsize 2 -mintext a -maxtext b
    menu_add_item m n numeric Number -value 010
    menu_add_item m w alpha Word -minlength 1 -password_char * -allow_caps false -allowed_extra _
    menu_add_item m i ip Address -v6 true -value ::1
    menu_set_item m a
    menu_set_item x a -text b
    menu_set_item m x -text b
    menu_set_item "" a -text b
    menu_set_item m a word
    menu_set_item m a -parent m
    menu_set_item m a -value 1
    menu_set_item m a -text
    menu_set_item m a -is_hidden yes -text b
    menu_set_item m c -value maybe
    menu_set_item m n -value 12abc
    menu_set_item m w -maxlength 1001
    menu_set_item m a -prev x -next x
    menu_set_item m a -prev _quit_ -next n
    menu_set_item "" m -next a
    menu_goto
    menu_goto x
    menu_goto ""
    menu_goto m
    menu_goto m
    menu_goto n a
    menu_goto s x
    menu_set_main
    menu_set_main x
    menu_set_main m
    menu_set_main _main_
    menu_del_item x a
    menu_del_item m x
    menu_del_item m a
    menu_del_item m s
    menu_goto ""
    menu_del_item "" c`),
  'the last menu item': [
    ...named,
    'menu_add_item "" a action',
    'menu_del_item "" a',
    'menu_del_item "" a',
    'menu_goto ""',
  ],
};
