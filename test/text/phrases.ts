// Everyday phrases for a display, written by a model. Each fits 16x2 as it is written, a cell a character.

const list = (phrases: string) => phrases.split(/\s*[|\n]\s*/).filter(Boolean);

export const PHRASES = {
  de: list(`Tür geöffnet | Außen 21,5°C | Wäsche fertig | Bitte warten | Größe wählen | Akku fast leer
    Heizöl prüfen | Übertragung läuft | Müll rausbringen | PIN eingeben | Änderung bestätigt | Schönen Tag!`),
  fr: list(`Porte ouverte | Température 21°C | Lave-linge terminé | Veuillez patienter | Fenêtre fermée | Pile à changer
    Arrêt d’urgence | Ça chauffe déjà | Échec du réseau | Entrez le code | Cœur de chauffe prêt | Joyeux Noël`),
  es: list(`Puerta abierta | Mañana lloverá | ¡Atención! | ¿Está seguro? | Batería baja | Calefacción encendida
    Contraseña errónea | Último aviso | Menú de opciones | Buenos días | Sin conexión | Próximo autobús: 5 min`),
  pt: list(`Portão aberto | Atenção! | Máquina terminou | Aguarde, por favor | Sem ligação à rede | Nível de água baixo
    Configurações | Você tem correio | Código inválido | Previsão: chuva | Três janelas abertas | Até amanhã`),
  pl: list(`Drzwi otwarte | Włącz ogrzewanie | Pralka skończyła | Proszę czekać | Błąd połączenia | Słaba bateria
    Wilgotność 45% | Wprowadź hasło | Dzień dobry | Światło wyłączone | Zażółć gęślą jaźń | Żądanie odrzucone`),
  cs: list(`Dveře otevřeny | Zapněte topení | Pračka doprala | Čekejte prosím | Chyba připojení | Slabá baterie
    Vlhkost 45 % | Zadejte kód | Příští vlak: 5 min | Žádné nové zprávy | Příliš žluťoučký kůň úpěl ódy | Děkujeme`),
  hu: list(`Ajtó nyitva | Fűtés bekapcsolva | A mosás kész | Kérem, várjon | Hálózati hiba | Hőmérséklet 21°C
    Páratartalom 45% | Írja be a kódot | Jó reggelt! | Új üzenet érkezett | Árvíztűrő tükörfúrógép | Köszönjük`),
  tr: list(`Kapı açık | Isıtmayı aç | Çamaşır bitti | Lütfen bekleyin | Bağlantı hatası | Pil zayıf
    Sıcaklık 21°C | Şifreyi girin | Günaydın | Işıklar söndü | İşlem başarılı | Yağmur yağıyor`),
  vi: list(`hiển thị | Cửa đang mở | Bật máy sưởi | Đã giặt xong | Vui lòng chờ | Lỗi kết nối
    Pin yếu | Nhiệt độ 21°C | Nhập mật khẩu | Xin chào | Có thư mới | Cảm ơn bạn`),
  ru: list(`Включить обогрев | Дверь открыта | Стиральная машина закончила | Подождите, пожалуйста | Ошибка соединения
    Батарея разряжена | На улице -5°C | Введите пароль | Добро пожаловать | Влажность воздуха 45%
    Замечено чужое движение в цеху | Съешь ещё этих чужих щей и фиг`),
  uk: list(`Увімкнути обігрів | Двері відчинено | Прання завершено | Зачекайте, будь ласка | Помилка з’єднання
    Низький заряд | Надворі -5°C | Введіть пароль | Ласкаво просимо | Пам'ять заповнена | Їжа готова | Світло на ґанку`),
  bg: list(`Включи отоплението | Вратата е отворена | Прането е готово | Моля, изчакайте | Грешка във връзката
    Слаба батерия | Навън е -5°C | Въведете парола | Добре дошли | Влажност 45% | Засечено движение | Щастлива нова година`),
  el: list(`Καλημέρα | Η πόρτα είναι ανοιχτή | Το πλυντήριο τελείωσε | Παρακαλώ περιμένετε | Σφάλμα σύνδεσης
    Χαμηλή μπαταρία | Θερμοκρασία 21°C | Δώστε κωδικό | Καλώς ήρθατε | Ευχαριστούμε πολύ | Το ψυγείο άνοιξε
    Ψύξη θαλάμου: βλάβη φάσης`),
  he: list(`שלום | הדלת פתוחה | הכביסה מוכנה | נא להמתין | שגיאת חיבור | סוללה חלשה
    בחוץ -5°C | הקש קוד (4 ספרות) | ברוכים הבאים | לחות 45% | בוקר טוב | אין חיבור WiFi`),
  ar: list(`سلام | الباب مفتوح | انتهى الغسيل | يرجى الانتظار | خطأ في الاتصال | البطارية ضعيفة
    درجة الحرارة ٢١ | أدخل كلمة المرور | مرحبا بكم | الرطوبة 45% | صباح الخير | شكراً`),
  fa: list(`سلام | در باز است | شستشو تمام شد | لطفا صبر کنید | خطای اتصال | باتری ضعیف است
    دمای هوا ۲۱ درجه | رمز را وارد کنید | خوش آمدید | چراغ‌ها خاموش | صبح بخیر | پنجره بسته است`),
  hi: list(`नमस्ते | दरवाज़ा खुला है | कपड़े धुल गए | कृपया प्रतीक्षा करें | कनेक्शन में त्रुटि | बैटरी कम है
    तापमान २१°C | पासवर्ड डालें | आपका स्वागत है | पानी की टंकी भर गई | बिजली बंद है | धन्यवाद`),
  th: list(`สวัสดี | ประตูเปิดอยู่ | ซักผ้าเสร็จแล้ว | กรุณารอสักครู่ | การเชื่อมต่อล้มเหลว | แบตเตอรี่ต่ำ
    อุณหภูมิ 21°C | ใส่รหัสผ่าน | ยินดีต้อนรับ | ความชื้น 45% | น้ำเต็มถัง | ขอบคุณ`),
  ja: list(`こんにちは | ドアが開いています | 洗濯が終わりました | お待ちください | 接続エラー | 電池が少ないです
    12月20日 日曜日 | パスワードを入力 | 2026年3月4日(水) | 午後3時45分 | 今日は晴れ | ようこそ`),
  zh: list(`你好 | 门已打开 | 洗衣完成 | 请稍候 | 连接错误 | 电量不足
    12月20日 星期日 | 请输入密码 | 欢迎光临 | 温度 21°C | 下午3时45分 | 生日快乐`),
  ko: list(`안녕하세요 | 문이 열렸습니다 | 세탁 완료 | 잠시 기다려 주세요 | 연결 오류 | 배터리 부족
    12월 20일 일요일 | 비밀번호 입력 | 환영합니다 | 온도 21°C | 습도 45% | 감사합니다`),
};
