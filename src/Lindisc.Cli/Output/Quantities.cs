namespace Lindisc.Cli.Output;

/// <summary>What the quantities are called.</summary>
internal static class Quantities
{
    /// <summary>In options and in JSON.</summary>
    public static string Key(Quantity quantity) => quantity == Quantity.CoveringRadius ? "covering-radius" : "lindisc";

    /// <summary>In a sentence.</summary>
    public static string Name(Quantity quantity) => quantity == Quantity.CoveringRadius ? "covering radius" : "lindisc";
}
