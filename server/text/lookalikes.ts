import { decompose } from './graphemes.js';

/** Characters that are the same picture in 5x8 dots. Where a ROM has several, the first is taken. */
const GROUPS = [
  // Latin, then Greek, then Cyrillic.
  'AΑА BΒВ CС EΕЕ HΗН IΙІ JЈ KΚК MΜМ NΝ OΟО PΡР SЅ TΤТ XΧХ YΥҮ ZΖ',
  'aа cс eе hһ iі jј oοо pр sѕ vν xх yу',
  'ΓГ ΠП∏ ΦФ Σ∑ Δ∆ κк µμ ßβ ÐĐ Ø⌀∅ ƏӘ əә ΘӨ',
  `'‘’′ʼʹ׳ ,‚ "“”„″״ \`ˋ -‐‑‒–—―−ｰ─־ !❗❕‼ /⁄∕ |│ <‹ >› *∗ ^ˆ ~˜∼〜 ·･∙⋅ °ﾟ˚ ¯‾`,
  '←⬅ →➡ ↑⬆ ↓⬇ ▶► ◀◄ ▲🔺🔼 ▼🔻🔽 ↗📈 ↘📉 ↲↵⏎',
  // Red and green often stand for opposites, so they must not look the same.
  '●⬤⚫🔴🔵🟣🟤 ◐🟡🟠 ○◯⚪🟢 ■◼⬛🟥🟦🟪🟫 □◻⬜☐🟩',
  '♥❤♡💙💚💛💜🧡🖤🤍💖 🔔🛎 ✓✔✅☑🆗 ✗✘✕✖❌❎ 🔒🔐 ☀🌞🔆 ☁🌥 ☂☔🌧🌦 ❄❅❆🌨 ⚡🌩⛈ ⛅🌤 ☾🌙',
  '⌂🏠🏡 ♪🎵 ♬♫🎶 ★⭐🌟 ☺🙂😀😃😊 ☹🙁😞 ✉📧📩📬 ⏰⏱⏲🕐🕒 🔑🗝 🛜📡 ⚠🚨 ⌛⏳ 🔊🔉🔈',
  '🚗🚘🚙 ☎📞📱 💻🖥 📅📆🗓 ⚑🚩🏁🏳🏴 ⛔🚫🛑 💧💦🚰 👤🧑👨👩🚶',
]
  .flatMap((line) => line.split(' '))
  // Spaces that do not break.
  .concat(' \xa0\u2007\u202f')
  .map((group) => Array.from(group));

const groupOf = new Map(GROUPS.flatMap((group) => group.map((char) => [char, group] as const)));

/** The grapheme itself, then all that look like it. Accents carry over: Cyrillic ё gives Latin ë. */
export function lookalikes(grapheme: string): string[] {
  const parts = decompose(grapheme);
  const [base = ''] = parts;
  const others = groupOf.get(base);
  if (!others) return [grapheme];
  return [grapheme, ...others.map((other) => (other + parts.slice(base.length)).normalize('NFC'))];
}
