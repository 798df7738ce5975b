using System.Runtime.ExceptionServices;

namespace Lindisc;

/// <summary>Runs numbered jobs on a few threads, the caller's among them, and rethrows a failure as it was.</summary>
internal static class Parallelism
{
    public static void For(int count, int threads, Action<int> job)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        Thread[] helpers =
            [.. Enumerable.Range(0, Math.Max(0, Math.Min(count, threads) - 1)).Select(_ => new Thread(Work) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
        Work();
        Array.ForEach(helpers, helper => helper.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                for (int k; failure is null && (k = Interlocked.Increment(ref next)) < count;)
                {
                    job(k);
                }
            }
            catch (Exception fault)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(fault), null);
            }
        }
    }
}
