using Lindisc.Formats.Foreign;
using Lindisc.Formats.Mps;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>Reads a linear model in free or fixed MPS, plain or gzipped. Numbers are read exactly: 0.1 is 1/10.</summary>
public static class MpsReader
{
    /// <summary>Reads a model. What a <see cref="LinearModel"/> cannot hold, such as SOS or quadratic terms, is refused.</summary>
    /// <exception cref="InputException">The input is not such a model. The column in the message counts characters.</exception>
    public static LinearModel Read(Input input, ReadOptions? options = null)
    {
        Source source = Input.Open(input, options, Purpose.Matrix);
        DecodedText text = DecodedText.Of(source);

        // Only a name with a space, or a blank one, needs the fixed columns. If both readings fail, the one that got further is meant.
        try
        {
            return new MpsParser(source, isFixed: false).Parse(text.Bytes.Span);
        }
        catch (InputException asFree)
        {
            ModelFormats.RefuseAsMps(source, text);
            try
            {
                return new MpsParser(source, isFixed: true).Parse(text.Bytes.Span);
            }
            catch (InputException asFixed)
            {
                bool gotFurther = asFixed.Line > asFree.Line;
                throw gotFurther ? asFixed : asFree;
            }
        }
    }
}
