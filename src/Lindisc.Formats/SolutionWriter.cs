using Lindisc.Formats.Text;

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
        using StreamWriter writer = TextOutput.Open(stream);
        writer.WriteLine("name,value");
        foreach ((LinearVariable variable, Rational value) in model.Variables.Zip(x))
        {
            writer.WriteLine($"{Cell.Escape(variable.Name, (byte)',')},{value.ToDecimalString()}");
        }
    }
}
