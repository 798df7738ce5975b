using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>What a column's name says of its numbers.</summary>
internal static class ColumnNames
{
    /// <summary>"Zip code" is a code, and "lines of code" is not.</summary>
    private const int MostWords = 2;

    private static readonly string[] OfCodes =
    [
        "id", "code", "codes", "key", "nr", "fips", "geoid", "zip", "zipcode", "postcode", "plz", "naics", "nace", "isic", "sku",
        "codigo", "código", "codice", "kod", "unnamed",
    ];

    private static readonly string[] OfYears =
    [
        "year", "years", "yr", "fy", "period", "time", "date", "cohort", "vintage", "wave", "jahr", "année", "annee", "año", "ano",
        "anno", "år", "jaar", "rok", "vuosi", "год", "年",
    ];

    private static readonly string[] OfClasses =
    [
        "state", "county", "tract", "block", "district", "region", "zone", "area", "ward", "municipality", "province", "country",
        "age", "month", "quarter", "week", "day", "hour", "class", "group", "size", "level", "grade", "category", "type", "sex",
        "gender", "index", "rank", "decile", "quintile", "item", "account", "industry", "sector", "stratum", "site", "school",
    ];

    private static readonly string[] OfAmounts =
    [
        "n", "count", "counts", "freq", "frequency", "amount", "value", "cases", "deaths", "births", "population", "people", "persons",
        "men", "women", "male", "female", "votes", "yes", "no", "anzahl", "effectif",
    ];

    public static bool SaysAmounts(string name) => Says(name, OfAmounts);

    /// <summary>Whether the name is one that only codes have, such as "id" or "countyFIPS".</summary>
    public static bool SaysCodes(string name) => Says(name, OfCodes);

    public static bool SaysYears(string name) => Says(name, OfYears);

    /// <summary>Whether the name is one that codes often have, but amounts can have too, such as "state" or "age".</summary>
    public static bool SuggestsCodes(string name) => Says(name, OfClasses) || SaysYears(name);

    private static bool Says(string name, string[] vocabulary) =>
        Names.Words(name) is { Length: > 0 and <= MostWords } words && words.Any(vocabulary.Contains);
}
