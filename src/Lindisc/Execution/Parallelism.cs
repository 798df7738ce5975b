using System.Runtime.ExceptionServices;

namespace Lindisc.Execution;

/// <summary>Runs numbered jobs on a few threads, the caller's among them, and rethrows a failure as it was.</summary>
internal static class Parallelism
{
    public static void For(int count, int threads, Action<int> job)
    {
        int taken = 0;
        ExceptionDispatchInfo? failure = null;
        Thread[] others = new Thread[Math.Max(0, Math.Min(count, threads) - 1)];
        for (int k = 0; k < others.Length; k++)
        {
            others[k] = new Thread(TakeJobs) { IsBackground = true };
            others[k].Start();
        }

        TakeJobs();
        foreach (Thread other in others)
        {
            other.Join();
        }

        failure?.Throw();

        void TakeJobs()
        {
            try
            {
                while (failure is null)
                {
                    int number = Interlocked.Increment(ref taken) - 1;
                    if (number >= count)
                    {
                        return;
                    }

                    job(number);
                }
            }
            catch (Exception fault)
            {
                // Only the first failure is kept.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(fault), null);
            }
        }
    }
}
