using System.Text;
using Lindisc.Formats.Delimited;

namespace Lindisc.Formats;

/// <summary>Writes the values of a model's variables, exactly.</summary>
public static class SolutionWriter
{
    /// <summary>Writes CSV with the columns name and value. A name that could become a formula stands behind an apostrophe.</summary>
    public static void Write(Stream stream, LinearModel model, IReadOnlyList<Rational> x)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(x);
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Count, model.Variables.Count);
        using StreamWriter writer = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write("name,value\n");
        foreach ((LinearVariable variable, Rational value) in model.Variables.Zip(x))
        {
            writer.Write($"{Cell.Escape(variable.Name, (byte)',')},{value.ToDecimalString()}\n");
        }
    }
}
