namespace Lindisc.Formats;

/// <summary>Input that cannot be read. The message names the file, the place and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string file, int? line, int? column, string cause)
        : base($"{Place(file, line, column)}: {cause}")
    {
        File = file;
        Line = line;
        Column = column;
        Cause = cause;
    }

    internal InputException(string file, string cause)
        : this(file, null, null, cause)
    {
    }

    /// <summary>Whether the fault is a missing value: an empty cell, or a mark such as NA.</summary>
    public bool IsMissingValue { get; internal set; }

    /// <summary>The name of the input.</summary>
    public string File { get; }

    /// <summary>The line, from 1, if the fault has one.</summary>
    public int? Line { get; }

    /// <summary>The cell in that line, from 1, if the fault has one.</summary>
    public int? Column { get; }

    /// <summary>The message without the file and the place.</summary>
    public string Cause { get; private set; }

    /// <summary>If the fault is in one value, its row among the data, from 0: without title and header.</summary>
    public int? DataRow { get; private set; }

    /// <summary>That value's column, from 0: in a frame among all, and otherwise without the labels.</summary>
    public int? DataColumn { get; private set; }

    /// <summary>Adds the value's place among the data, and a cause that does not name it.</summary>
    internal InputException At(int row, int column, string cause)
    {
        DataRow = row;
        DataColumn = column;
        Cause = cause;
        return this;
    }

    private static string Place(string file, int? line, int? column)
    {
        string place = file;
        if (line is not null)
        {
            place += $", line {line}";
        }

        if (column is not null)
        {
            place += $", column {column}";
        }

        return place;
    }
}
