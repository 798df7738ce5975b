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
    public static Report Of(SearchResult result, string quantity) => new Report()
        .Add("status", result.IsOptimal ? "optimal" : "bounded")
        .Bracket(result.Lower, result.Upper, quantity)
        .Add("method", result.Method);

    /// <summary>Adds <c>lower</c>, <c>upper</c> and, where they meet, <c>value</c>.</summary>
    public Report Bracket(Rational lower, Rational upper, string quantity) => (lower == upper
            ? Add("value", lower).Line($"{quantity} = {Display.Number(lower)}, proven")
            : Line($"{quantity} is proven to lie between {Display.Number(lower)} and {Display.Number(upper)}"))
        .Add("lower", lower).Add("upper", upper);

    public Report Line(string line)
    {
        text.Append(line).Append('\n');
        return this;
    }

    public Report Add(string key, string value) => Add(json => json.WriteString(key, value));

    public Report Add(string key, Rational value) => Add(key, value.ToString());

    public Report AddCount(string key, long value) => Add(json => json.WriteNumber(key, value));

    public Report Add(string key, bool? value) => Add(json =>
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value switch { true => "true", false => "false", null => "null" });
    });

    public Report Add(string key, IEnumerable<Rational> values) => AddList(key, values, (json, value) => json.WriteStringValue(value.ToString()));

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

    private Report Add(Action<Utf8JsonWriter> field)
    {
        fields += field;
        return this;
    }
}
