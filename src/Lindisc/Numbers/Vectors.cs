using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lindisc.Numbers;

/// <summary>Operations across the lanes of a vector, at whatever width the processor has.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(Vector<double> vector)
    {
        if (Vector<double>.Count == 4)
        {
            Vector256<double> wide = vector.AsVector256();
            Vector128<double> pair = Vector128.MaxNative(wide.GetLower(), wide.GetUpper());
            return double.MaxNative(pair[0], pair[1]);
        }

        double largest = vector[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, vector[lane]);
        }

        return largest;
    }
}
