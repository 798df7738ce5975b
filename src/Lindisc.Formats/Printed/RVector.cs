using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>A vector as R prints it: each line after the index of its first entry, or below a line of names.</summary>
internal static class RVector
{
    public static Matrix? TryRead(Printout printout)
    {
        // A bracket, a comma or a comment after "[1]" makes it a literal.
        if (printout.Head[0].Texts is ["[1]", [not ('[' or ',' or ';' or '%' or '#' or '/'), ..], ..])
        {
            return ReadIndexed(printout);
        }

        return printout.Source.Purpose == Purpose.Vector && IsNamed(printout.Head) ? ReadNamed(printout) : null;
    }

    private static Matrix ReadIndexed(Printout printout)
    {
        PrintedRows entries = new(printout.Source);
        foreach (TextLine line in printout.Body())
        {
            string index = $"[{entries.ColumnCount + 1}]";
            if (line.Texts[0] != index)
            {
                throw line.Error(line.Words[0], $"expected {index}, since R starts each line with the index of its first entry");
            }

            entries.Add(line, line.Words[1..]);
            entries.EndBlock();
        }

        return entries.ToMatrix();
    }

    /// <summary>One line of words above one of numbers is left to the reader of delimited text.</summary>
    private static bool IsNamed(TextLine[] head)
    {
        if (head is not [TextLine names, { Words.Length: > 1 } values, ..] || !values.Texts.All(PrintedNumber.IsEntry))
        {
            return false;
        }

        if (names.Texts.All(PrintedNumber.IsNumber))
        {
            // Names such as 1, 2, 3 differ from a row only in R's layout, which ends each line in a space.
            bool counts = names.Words.All(name => Word.Count(name.Text) == name.Column);
            return counts && names.EndsInSpace && names.Text.Length == values.Text.Length;
        }

        return head is [_, _, TextLine moreNames, _] && !moreNames.Texts.All(PrintedNumber.IsEntry) && moreNames.Content != names.Content;
    }

    private static Matrix ReadNamed(Printout printout)
    {
        PrintedRows entries = new(printout.Source);
        foreach (TextLine[] pair in printout.Body().Chunk(2))
        {
            if (pair is not [TextLine names, TextLine values])
            {
                throw pair[0].Error("expected a line of names and then a line of their values");
            }

            // Names may hold spaces, and then only the layout shows that each has its value.
            if (names.Words.Length != values.Words.Length && names.Text.Length != values.Text.Length)
            {
                throw values.Error($"there are {values.Words.Length} values below {names.Words.Length} names");
            }

            if (entries.ColumnCount > 0 && names.Texts.All(PrintedNumber.IsNumber) && Word.Count(names.Texts[0]) != entries.ColumnCount + 1)
            {
                throw names.Error("expected a line of names, but these are numbers");
            }

            entries.Add(values, values.Words);
            entries.EndBlock();
        }

        printout.Source.Note($"took line {printout.Head[0].Number}, and every second line from there, as the names of an R vector");
        return entries.ToMatrix();
    }
}
