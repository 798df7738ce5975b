using System.Text;

namespace Lindisc.Formats.Text;

/// <summary>
/// Joins letters with the accents that follow them, as Unicode's form NFC does, so that "é" matches however it was encoded. macOS writes
/// such letters apart. <see cref="string.Normalize()"/> does nothing without ICU, which the command does not load.
/// </summary>
internal static class Accents
{
    // A Hangul syllable's code is computed from its leading consonant, its vowel and any trailing consonant (Unicode, section 3.12).
    private const char FirstSyllable = '\uAC00';
    private const char LastSyllable = '\uD7A3';
    private const char FirstLeading = '\u1100';
    private const char LastLeading = '\u1112';
    private const char FirstVowel = '\u1161';
    private const char LastVowel = '\u1175';
    private const char NoTrailing = '\u11A7';
    private const char LastTrailing = '\u11C2';
    private const int Vowels = LastVowel - FirstVowel + 1;
    private const int Endings = LastTrailing - NoTrailing + 1;

    public static string Compose(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        StringBuilder composed = new(text.Length);
        foreach (char next in text)
        {
            if (composed.Length > 0 && Join(composed[^1], next) is char joined)
            {
                composed[^1] = joined;
            }
            else
            {
                composed.Append(next);
            }
        }

        return composed.Length == text.Length ? text : composed.ToString();
    }

    /// <summary>The one character that stands for a letter and the mark after it, if there is one.</summary>
    private static char? Join(char letter, char mark)
    {
        if (letter is >= FirstLeading and <= LastLeading && mark is >= FirstVowel and <= LastVowel)
        {
            return (char)(FirstSyllable + ((((letter - FirstLeading) * Vowels) + mark - FirstVowel) * Endings));
        }

        bool isOpenSyllable = letter is >= FirstSyllable and <= LastSyllable && (letter - FirstSyllable) % Endings == 0;
        if (isOpenSyllable && mark is > NoTrailing and <= LastTrailing)
        {
            return (char)(letter + mark - NoTrailing);
        }

        string pairs = PairsOf(mark);
        for (int k = 0; k < pairs.Length; k += 2)
        {
            if (pairs[k] == letter)
            {
                return pairs[k + 1];
            }
        }

        return null;
    }

    /// <summary>
    /// Each letter that takes a mark, followed by the result, from the character database of Unicode 14.0. Unicode's stability policy
    /// rules out new compositions of existing characters, so the list does not age.
    /// </summary>
    private static string PairsOf(char mark) => mark switch
    {
        '\u0300' => "AÀEÈIÌNǸOÒUÙWẀYỲaàeèiìnǹoòuùwẁyỳ¨῭ÂẦÊỀÔỒÜǛâầêềôồüǜĂẰăằĒḔēḕŌṐōṑƠỜơờƯỪưừΑᾺΕῈΗῊΙῚΟῸΥῪΩῺαὰεὲηὴιὶοὸυὺωὼϊῒ"
            + "ϋῢЕЀИЍеѐиѝἀἂἁἃἈἊἉἋἐἒἑἓἘἚἙἛἠἢἡἣἨἪἩἫἰἲἱἳἸἺἹἻὀὂὁὃὈὊὉὋὐὒὑὓὙὛὠὢὡὣὨὪὩὫᾀᾂᾁᾃᾈᾊᾉᾋᾐᾒᾑᾓᾘᾚᾙᾛᾠᾢᾡᾣᾨᾪᾩᾫᾳᾲ᾿῍ῃῂῳῲ῾῝",
        '\u0301' => "AÁCĆEÉGǴIÍKḰLĹMḾNŃOÓPṔRŔSŚUÚWẂYÝZŹaácćeégǵiíkḱlĺmḿnńoópṕrŕsśuúwẃyýzź¨΅ÂẤÅǺÆǼÇḈÊẾÏḮÔỐÕṌØǾÜǗâấåǻæǽçḉêế"
            + "ïḯôốõṍøǿüǘĂẮăắĒḖēḗŌṒōṓŨṸũṹƠỚơớƯỨưứΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώϊΐϋΰϒϓГЃКЌгѓкќἀἄἁἅἈἌἉἍἐἔἑἕἘἜἙἝἠἤἡἥἨἬἩἭ"
            + "ἰἴἱἵἸἼἹἽὀὄὁὅὈὌὉὍὐὔὑὕὙὝὠὤὡὥὨὬὩὭᾀᾄᾁᾅᾈᾌᾉᾍᾐᾔᾑᾕᾘᾜᾙᾝᾠᾤᾡᾥᾨᾬᾩᾭᾳᾴ᾿῎ῃῄῳῴ῾῞",
        '\u0302' => "AÂCĈEÊGĜHĤIÎJĴOÔSŜUÛWŴYŶZẐaâcĉeêgĝhĥiîjĵoôsŝuûwŵyŷzẑẠẬạậẸỆẹệỌỘọộ",
        '\u0303' => "AÃEẼIĨNÑOÕUŨVṼYỸaãeẽiĩnñoõuũvṽyỹÂẪÊỄÔỖâẫêễôỗĂẴăẵƠỠơỡƯỮưữ",
        '\u0304' => "AĀEĒGḠIĪOŌUŪYȲaāeēgḡiīoōuūyȳÄǞÆǢÕȬÖȪÜǕäǟæǣõȭöȫüǖǪǬǫǭȦǠȧǡȮȰȯȱΑᾹΙῙΥῩαᾱιῑυῡИӢУӮиӣуӯḶḸḷḹṚṜṛṝ",
        '\u0306' => "AĂEĔGĞIĬOŎUŬaăeĕgğiĭoŏuŭȨḜȩḝΑᾸΙῘΥῨαᾰιῐυῠАӐЕӖЖӁИЙУЎаӑеӗжӂийуўẠẶạặ",
        '\u0307' => "AȦBḂCĊDḊEĖFḞGĠHḢIİMṀNṄOȮPṖRṘSṠTṪWẆXẊYẎZŻaȧbḃcċdḋeėfḟgġhḣmṁnṅoȯpṗrṙsṡtṫwẇxẋyẏzżŚṤśṥŠṦšṧſẛṢṨṣṩ",
        '\u0308' => "AÄEËHḦIÏOÖUÜWẄXẌYŸaäeëhḧiïoötẗuüwẅxẍyÿÕṎõṏŪṺūṻΙΪΥΫιϊυϋϒϔІЇАӒЕЁЖӜЗӞИӤОӦУӰЧӴЫӸЭӬаӓеёжӝзӟиӥоӧуӱчӵыӹэӭії"
            + "ӘӚәӛӨӪөӫ",
        '\u0309' => "AẢEẺIỈOỎUỦYỶaảeẻiỉoỏuủyỷÂẨÊỂÔỔâẩêểôổĂẲăẳƠỞơởƯỬưử",
        '\u030A' => "AÅUŮaåuůwẘyẙ",
        '\u030B' => "OŐUŰoőuűУӲуӳ",
        '\u030C' => "AǍCČDĎEĚGǦHȞIǏKǨLĽNŇOǑRŘSŠTŤUǓZŽaǎcčdďeěgǧhȟiǐjǰkǩlľnňoǒrřsštťuǔzžÜǙüǚƷǮʒǯ",
        '\u030F' => "AȀEȄIȈOȌRȐUȔaȁeȅiȉoȍrȑuȕѴѶѵѷ",
        '\u0311' => "AȂEȆIȊOȎRȒUȖaȃeȇiȋoȏrȓuȗ",
        '\u0313' => "ΑἈΕἘΗἨΙἸΟὈΩὨαἀεἐηἠιἰοὀρῤυὐωὠᾳᾀᾼᾈῃᾐῌᾘῳᾠῼᾨ",
        '\u0314' => "ΑἉΕἙΗἩΙἹΟὉΡῬΥὙΩὩαἁεἑηἡιἱοὁρῥυὑωὡᾳᾁᾼᾉῃᾑῌᾙῳᾡῼᾩ",
        '\u031B' => "OƠUƯoơuưÒỜÓỚÕỠÙỪÚỨòờóớõỡùừúứŨỮũữỌỢọợỎỞỏởỤỰụựỦỬủử",
        '\u0323' => "AẠBḄDḌEẸHḤIỊKḲLḶMṂNṆOỌRṚSṢTṬUỤVṾWẈYỴZẒaạbḅdḍeẹhḥiịkḳlḷmṃnṇoọrṛsṣtṭuụvṿwẉyỵzẓÂẬÊỆÔỘâậêệôộĂẶăặƠỢơợƯỰưự"
            + "ṠṨṡṩ",
        '\u0324' => "UṲuṳ",
        '\u0325' => "AḀaḁ",
        '\u0326' => "SȘTȚsștț",
        '\u0327' => "CÇDḐEȨGĢHḨKĶLĻNŅRŖSŞTŢcçdḑeȩgģhḩkķlļnņrŗsştţĆḈćḉĔḜĕḝ",
        '\u0328' => "AĄEĘIĮOǪUŲaąeęiįoǫuųŌǬōǭ",
        '\u032D' => "DḒEḘLḼNṊTṰUṶdḓeḙlḽnṋtṱuṷ",
        '\u032E' => "HḪhḫ",
        '\u0330' => "EḚIḬUṴeḛiḭuṵ",
        '\u0331' => "BḆDḎKḴLḺNṈRṞTṮZẔbḇdḏhẖkḵlḻnṉrṟtṯzẕ",
        '\u0338' => "<≮=≠>≯←↚→↛↔↮⇐⇍⇒⇏⇔⇎∃∄∈∉∋∌∣∤∥∦∼≁≃≄≅≇≈≉≍≭≡≢≤≰≥≱≲≴≳≵≶≸≷≹≺⊀≻⊁≼⋠≽⋡⊂⊄⊃⊅⊆⊈⊇⊉⊑⋢⊒⋣⊢⊬⊨⊭⊩⊮⊫⊯⊲⋪⊳⋫⊴⋬⊵⋭",
        '\u0342' => "¨῁αᾶηῆιῖυῦωῶϊῗϋῧἀἆἁἇἈἎἉἏἠἦἡἧἨἮἩἯἰἶἱἷἸἾἹἿὐὖὑὗὙὟὠὦὡὧὨὮὩὯᾀᾆᾁᾇᾈᾎᾉᾏᾐᾖᾑᾗᾘᾞᾙᾟᾠᾦᾡᾧᾨᾮᾩᾯᾳᾷ᾿῏ῃῇῳῷ῾῟",
        '\u0345' => "ΑᾼΗῌΩῼάᾴήῄαᾳηῃωῳώῴἀᾀἁᾁἂᾂἃᾃἄᾄἅᾅἆᾆἇᾇἈᾈἉᾉἊᾊἋᾋἌᾌἍᾍἎᾎἏᾏἠᾐἡᾑἢᾒἣᾓἤᾔἥᾕἦᾖἧᾗἨᾘἩᾙἪᾚἫᾛἬᾜἭᾝἮᾞἯᾟὠᾠὡᾡὢᾢὣᾣὤᾤὥᾥὦᾦὧᾧὨᾨ"
            + "ὩᾩὪᾪὫᾫὬᾬὭᾭὮᾮὯᾯὰᾲὴῂὼῲᾶᾷῆῇῶῷ",
        '\u0653' => "\u0627\u0622",
        '\u0654' => "\u0627\u0623\u0648\u0624\u064A\u0626\u06C1\u06C2\u06D2\u06D3\u06D5\u06C0",
        '\u0655' => "\u0627\u0625",
        '\u093C' => "\u0928\u0929\u0930\u0931\u0933\u0934",
        '\u09BE' => "\u09C7\u09CB",
        '\u09D7' => "\u09C7\u09CC",
        '\u0B3E' => "\u0B47\u0B4B",
        '\u0B56' => "\u0B47\u0B48",
        '\u0B57' => "\u0B47\u0B4C",
        '\u0BBE' => "\u0BC6\u0BCA\u0BC7\u0BCB",
        '\u0BD7' => "\u0B92\u0B94\u0BC6\u0BCC",
        '\u0C56' => "\u0C46\u0C48",
        '\u0CC2' => "\u0CC6\u0CCA",
        '\u0CD5' => "\u0CBF\u0CC0\u0CC6\u0CC7\u0CCA\u0CCB",
        '\u0CD6' => "\u0CC6\u0CC8",
        '\u0D3E' => "\u0D46\u0D4A\u0D47\u0D4B",
        '\u0D57' => "\u0D46\u0D4C",
        '\u0DCA' => "\u0DD9\u0DDA\u0DDC\u0DDD",
        '\u0DCF' => "\u0DD9\u0DDC",
        '\u0DDF' => "\u0DD9\u0DDE",
        '\u102E' => "\u1025\u1026",
        '\u1B35' => "\u1B05\u1B06\u1B07\u1B08\u1B09\u1B0A\u1B0B\u1B0C\u1B0D\u1B0E\u1B11\u1B12\u1B3A\u1B3B\u1B3C\u1B3D\u1B3E\u1B40\u1B3F\u1B41\u1B42\u1B43",
        '\u3099' => "うゔかがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼゝゞウヴカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボワヷヰヸヱヹヲヺヽヾ",
        '\u309A' => "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
        _ => "",
    };
}
