using System.Text.Json;
using Lindisc.Formats.Sheets;

namespace Lindisc.Formats;

/// <summary>A column to add to a <see cref="Frame"/>: a name, and a value for each row.</summary>
public sealed class NewColumn
{
    private readonly Action<Splicer, int> write;
    private readonly Action<Utf8JsonWriter, int> writeJson;

    private NewColumn(string name, Action<Splicer, int> write, Action<Utf8JsonWriter, int> writeJson)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        this.write = write;
        this.writeJson = writeJson;
    }

    /// <summary>The name in the header.</summary>
    public string Name { get; }

    /// <summary>Whole numbers.</summary>
    public static NewColumn Counts(string name, Func<int, long> value) =>
        new(name, (splicer, row) => splicer.AddCell(value(row)), (json, row) => json.WriteNumberValue(value(row)));

    /// <summary>
    /// Doubles, at their shortest decimal and with the file's decimal mark. One that is not finite is NA, or in JSON null.
    /// </summary>
    public static NewColumn Numbers(string name, Func<int, double> value) =>
        new(name, (splicer, row) => splicer.AddCell(value(row)), (json, row) => WriteOrNull(json, value(row)));

    /// <summary>Text. In a file, one that could become a formula stands behind an apostrophe.</summary>
    public static NewColumn Texts(string name, Func<int, string> value) =>
        new(name, (splicer, row) => splicer.AddCell(value(row), quote: false), (json, row) => json.WriteStringValue(value(row)));

    /// <summary>Writes the column as a member of a JSON object: its name, and a list of its values.</summary>
    public void WriteJson(Utf8JsonWriter json, int rowCount)
    {
        ArgumentNullException.ThrowIfNull(json);
        json.WriteStartArray(Name);
        for (int row = 0; row < rowCount; row++)
        {
            writeJson(json, row);
        }

        json.WriteEndArray();
    }

    internal void Write(Splicer splicer, int row) => write(splicer, row);

    private static void WriteOrNull(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
