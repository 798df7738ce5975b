using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Lindisc.Cli.Output;

/// <summary>A command's answer in both its forms: lines for people, and one JSON object.</summary>
internal sealed class Report
{
    private readonly StringBuilder text = new();
    private Action<Utf8JsonWriter>? fields;

    public string Text => text.ToString();

    /// <summary>Starts with the keys that every search has, and a line that states the value or the bracket.</summary>
    public static Report Of(SearchResult result, string quantity)
    {
        if (result.RestsOn is not string solver)
        {
            return Of(result.Lower, result.Upper, quantity).Add("method", result.Method);
        }

        (string low, string high) = Display.Bracket(result.Lower, result.Upper);
        string claim = result.IsOptimal ? $"= {Display.Number(result.Lower)}" : $"lies between {low} and {high}";
        return Keys(result.Lower, result.Upper).Add("method", result.Method)
            .Line($"{quantity} {claim}, according to {solver}").RestingOn(solver);
    }

    public static Report Of(Rational lower, Rational upper, string quantity) => Keys(lower, upper).Line(lower == upper
        ? $"{quantity} = {Display.Number(lower)}, proven"
        : Between(quantity, lower, upper));

    /// <summary>The same for a rounding, whose upper bound is the error that it reached.</summary>
    public static Report OfError(SearchResult result, string quantity)
    {
        string verdict = result.IsOptimal
            ? Claim("least", result.RestsOn)
            : $"and no rounding gets below {Display.Bracket(result.Lower, result.Upper).Lower}{Source(result.RestsOn)}";
        return Keys(result.Lower, result.Upper).Add("method", result.Method).Add("error", result.Upper)
            .Line($"{quantity} = {Display.Error(result.Upper)}, {verdict}").RestingOn(result.RestsOn);
    }

    /// <summary>A word such as "least", as proven or as an outside solver's.</summary>
    public static string Claim(string word, string? restsOn) => restsOn is null ? $"proven {word}" : word + Source(restsOn);

    /// <summary>What follows a bound that rests on an outside solver.</summary>
    public static string Source(string? restsOn) => restsOn is null ? "" : $" according to {restsOn}";

    /// <summary>The same for a Euclidean length, whose square is exact. Its own decimal follows.</summary>
    public static Report OfSquare(SearchResult result, string quantity)
    {
        Rational lower = Display.SquareRoot(result.Lower, roundsUp: false);
        Rational upper = Display.SquareRoot(result.Upper, roundsUp: true);
        string value = lower == upper ? $"{quantity} = {Display.Number(lower)}" : $"{quantity} ≈ {Display.Decimal(lower)}";
        return Of(result, $"squared {quantity}").Line(result.IsOptimal ? value : Between(quantity, lower, upper));
    }

    private static string Between(string quantity, Rational lower, Rational upper)
    {
        (string low, string high) = Display.Bracket(lower, upper);
        return $"{quantity} is proven to lie between {low} and {high}";
    }

    /// <summary>Says so if a bound rests on an outside solver.</summary>
    public Report RestingOn(string? solver) => solver is null
        ? this
        : Add("restsOn", solver).Line($"the bound rests on the word of {solver}, an outside solver, which lindisc cannot check");

    public Report Line(string line)
    {
        text.Append(line).Append('\n');
        return this;
    }

    public Report Add(string key, string value) => Add(json => json.WriteString(key, value));

    public Report Add(string key, Rational value) => Add(key, value.ToString());

    public Report AddCount(string key, long value) => Add(json => json.WriteNumber(key, value));

    public Report AddNumber(string key, double value) => Add(json => json.WriteNumber(key, value));

    public Report Add(string key, bool? value) => Add(json =>
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value switch { true => "true", false => "false", null => "null" });
    });

    public Report Add(string key, IEnumerable<Rational> values) =>
        AddList(key, values, (json, value) => json.WriteStringValue(value.ToString()));

    /// <summary>Adds an exact number, or null.</summary>
    public Report AddOptional(string key, Rational? value) => value is Rational known ? Add(key, known) : Add(json => json.WriteNull(key));

    /// <summary>Adds a list of lists of exact numbers.</summary>
    public Report AddRows(string key, Matrix matrix, int rows) => AddList(key, Enumerable.Range(0, rows), (json, row) =>
    {
        json.WriteStartArray();
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            json.WriteStringValue(matrix[row, column].ToString());
        }

        json.WriteEndArray();
    });

    public Report AddShape(Matrix matrix) => AddCount("rows", matrix.RowCount).AddCount("columns", matrix.ColumnCount);

    public Report AddCounts<T>(string key, IEnumerable<T> values)
        where T : IBinaryInteger<T> => AddList(key, values, (json, value) => json.WriteNumberValue(long.CreateChecked(value)));

    public Report AddList<T>(string key, IEnumerable<T> values, Action<Utf8JsonWriter, T> write) => Add(json =>
    {
        json.WriteStartArray(key);
        foreach (T value in values)
        {
            write(json, value);
        }

        json.WriteEndArray();
    });

    public Report AddObject<T>(string key, IEnumerable<T> members, Action<Utf8JsonWriter, T> write) => Add(json =>
    {
        json.WriteStartObject(key);
        foreach (T member in members)
        {
            write(json, member);
        }

        json.WriteEndObject();
    });

    public void WriteJson(Stream output, TimeSpan elapsed)
    {
        using (Utf8JsonWriter json = new(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            fields?.Invoke(json);
            json.WriteNumber("seconds", Math.Round(elapsed.TotalSeconds, 4));
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    private static Report Keys(Rational lower, Rational upper)
    {
        Report report = new Report().Add("status", lower == upper ? "optimal" : "bounded");
        if (lower == upper)
        {
            report.Add("value", lower);
        }

        return report.Add("lower", lower).Add("upper", upper);
    }

    private Report Add(Action<Utf8JsonWriter> field)
    {
        fields += field;
        return this;
    }
}
