namespace Lindisc.Formats.Printed;

/// <summary>Julia's display of an array: a heading such as "3×4 Matrix{Int64}:" or "4-element Vector{Float64}:", then rows.</summary>
internal static class JuliaDisplay
{
    public static Matrix? TryRead(Printout printout)
    {
        TextLine heading = printout.Head[0];
        bool namesType = heading.Contains("{") || heading.Contains(" Bit") || heading.Contains(" with eltype ");
        if (!namesType || heading.Text[^1] != ':' || Shape(heading) is not StatedShape shape)
        {
            return null;
        }

        if (printout.Head is [_, { Content: ['[' or '(', ..] } first, ..])
        {
            // A vector of vectors or tuples, whose heading counts only the rows.
            Matrix listed = new LiteralReader(printout, first.Offset(first.Indent), printout.End).Read();
            return (shape with { Columns = listed.ColumnCount }).Require(listed);
        }

        return shape.Require(PrintedRows.Read(printout.Source, printout.Body().Skip(1)));
    }

    private static StatedShape? Shape(TextLine heading)
    {
        string size = heading.Texts[0];
        if (size.Split('×') is { Length: > 2 } sides)
        {
            throw heading.Error($"the array has {sides.Length} dimensions, and a matrix has two");
        }

        return size.Split('-') is [string length, "element"] ? StatedShape.Of(heading, length, "1") : StatedShape.Of(heading, size);
    }
}
