using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>Blocks of columns as R and pandas print them. Each has a header, and repeats the labels of the rows.</summary>
internal sealed class LabelledBlocks(Source source)
{
    private readonly PrintedRows rows = new(source);
    private readonly List<string> labels = [];

    /// <summary>Whether "." is zero, as in R's Matrix package.</summary>
    public bool DotIsZero { get; init; }

    public int ColumnCount => rows.ColumnCount;

    /// <summary>How many words at the end of a row stand below the names of a header. Labels may hold spaces, and so may names.</summary>
    public static int CountBelow(Word[] names, TextLine row, Word[] words)
    {
        Word[] below = Array.FindAll(words, word => word.End > names[0].Start);
        if (AreAligned(names, below))
        {
            return below.Length;
        }

        if (words.Length != names.Length + 1)
        {
            throw row.Error("expected a label, and an entry below each name of the header");
        }

        return names.Length;
    }

    /// <summary>Adds a row, whose last words are its entries and whose others are its label.</summary>
    public void Add(int row, TextLine line, Word[] words, int entryCount)
    {
        if (entryCount == 0 || words.Length <= entryCount)
        {
            throw line.Error($"expected a label and {Math.Max(entryCount, 1)} entries");
        }

        string label = string.Join(' ', words[..^entryCount].Select(word => word.Text));
        if (row == labels.Count)
        {
            labels.Add(label);
        }
        else if (label != labels[row])
        {
            throw line.Error($"this row is {NumberParser.Quote(label)}, but in the first block it is {NumberParser.Quote(labels[row])}");
        }

        Word[] entries = words[^entryCount..];
        if (DotIsZero)
        {
            entries = Array.ConvertAll(entries, word => word.Text == "." ? word with { Text = "0" } : word);
        }

        rows.Add(line, entries);
    }

    public void EndBlock() => rows.EndBlock();

    public Matrix ToMatrix() => rows.ToMatrix();

    /// <summary>Whether a name ends in the column of each entry. Entries are flush right, but pandas pads names that are numbers.</summary>
    private static bool AreAligned(Word[] names, Word[] entries)
    {
        int next = 0;
        foreach (Word entry in entries)
        {
            int first = next;
            while (next < names.Length && names[next].End <= entry.End)
            {
                next++;
            }

            if (next == first)
            {
                return false;
            }
        }

        return next == names.Length;
    }
}
