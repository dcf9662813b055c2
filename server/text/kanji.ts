/**
 * The readings of words that are common on a display, for text that its kana show to be Japanese. A kana after
 * a kanji is not part of the reading; it tells two readings apart.
 */
const READINGS = `
温度オンド 湿度シツド 気温キオン 室温シツオン 水温スイオン 気圧キアツ 天気テンキ 予報ヨホウ 晴ハ 曇クモ 雨アメ 雪ユキ 風カゼ
今日キョウ 明日アシタ 昨日キノウ 現在ゲンザイ 時刻ジコク 時間ジカン 予定ヨテイ 朝アサ 昼ヒル 夜ヨル 次ツギ 残ノコ 今イマ
電源デンゲン 電池デンチ 電気デンキ 電圧デンアツ 電力デンリョク 電話デンワ 電車デンシャ 充電ジュウデン 停電テイデン 残量ザンリョウ
玄関ゲンカン 窓マド 扉トビラ 鍵カギ 部屋ヘヤ 台所ダイドコロ 風呂フロ 車庫シャコ 外ソト 家イエ 水ミズ 湯ユ 車クルマ
洗濯センタク 洗濯機センタクキ 冷蔵庫レイゾウコ 暖房ダンボウ 冷房レイボウ 換気カンキ 照明ショウメイ 郵便ユウビン 荷物ニモツ
開ア 閉シ 閉じト 押オ 待マ 入ハイ 入れイ 切キ 止ト 止まト 終オ 始ハジ 届トド 来キ 下クダ 下がサ 上ア 低ヒク 高タカ 少スク 多オオ
見ミ 選エラ 戻モド 使ツカ 動ウゴ 消ケ 消えキ 沸ワ 漏モ 違チガ 正タダ 新アタラ 出デ 願ネガ 休ヤス 帰カエ 中チュウ 済ズ
開始カイシ 終了シュウリョウ 完了カンリョウ 停止テイシ 運転ウンテン 起動キドウ 再起動サイキドウ 準備ジュンビ 待機タイキ
接続セツゾク 切断セツダン 通信ツウシン 受信ジュシン 送信ソウシン 更新コウシン 保存ホゾン 再生サイセイ 検出ケンシュツ
設定セッテイ 確認カクニン 選択センタク 入力ニュウリョク 暗証アンショウ 番号バンゴウ 取消トリケシ 使用シヨウ 交換コウカン
警告ケイコク 警報ケイホウ 注意チュウイ 危険キケン 異常イジョウ 正常セイジョウ 故障コショウ 失敗シッパイ 成功セイコウ 発生ハッセイ
火災カサイ 地震ジシン 施錠セジョウ 解錠カイジョウ 営業エイギョウ 会議カイギ 不足フソク 低下テイカ 音量オンリョウ 到着トウチャク
東京トウキョウ 大阪オオサカ 日本ニホン 世界セカイ
`;
const LONGEST = 3;

let readings: Map<string, string> | undefined;

/** The longest known word at the start of `kanji`, in katakana. `after` is the character that follows them. */
export function readingAt(kanji: string, after: string): { length: number; katakana: string } | undefined {
  readings ??= new Map(
    Array.from(READINGS.matchAll(/([^\sァ-ー]+)(\S+)/g), ([, word = '', kana = '']) => [word, kana]),
  );
  for (let length = Math.min(LONGEST, kanji.length); length > 0; length--) {
    const word = kanji.slice(0, length);
    const katakana = (length === kanji.length ? readings.get(word + after) : undefined) ?? readings.get(word);
    if (katakana) return { length, katakana };
  }
  return undefined;
}
