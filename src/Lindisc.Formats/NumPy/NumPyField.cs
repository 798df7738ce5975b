using Lindisc.Numbers;

namespace Lindisc.Formats.NumPy;

/// <summary>One field of the records in a .npy file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">The type of its items.</param>
/// <param name="Offset">The bytes before it in a record.</param>
/// <param name="IsExact">Whether it is a record of one text named <c>exact</c>, which holds a number of any size, such as 1/3.</param>
internal sealed record NumPyField(string Name, NumPyType Type, long Offset, bool IsExact)
{
    public bool IsNumeric => IsExact || Type.Kind is 'i' or 'u' or 'f';

    /// <summary>The fields of a header's list, in order.</summary>
    /// <param name="described">The list.</param>
    /// <param name="refuse">Makes the exception for a field that cannot be read.</param>
    public static List<NumPyField> Parse(object[] described, Func<string, Exception> refuse)
    {
        List<NumPyField> fields = [];
        long offset = 0;
        foreach (object field in described)
        {
            (string name, string written, bool isExact) = field switch
            {
                object[] and [string label, string type] => (label, type, false),
                object[] and [string label, object[] and [object[] and ["exact", string type]]] => (label, type, true),
                object[] and [string label, ..] => (label, "nested", false),
                _ => ("", "nested", false),
            };
            if (NumPyType.Parse(written) is not NumPyType known || (isExact && !known.IsText))
            {
                throw refuse($"the field {NumberParser.Quote(name)} has the type {NumberParser.Quote(written)}, which cannot be read; "
                    + "convert it with astype(float) or astype(str)");
            }

            fields.Add(new NumPyField(name, known, offset, isExact));
            offset += known.Bytes;
        }

        return fields;
    }
}
