using System.Runtime.ExceptionServices;

namespace Lindisc;

/// <summary>Runs one computation on many small inputs at once.</summary>
public static class Batch
{
    /// <summary>
    /// Gives the result for each input, in the order of the inputs, as soon as it and all before it are ready. It reads only a bounded
    /// way ahead, so there may be no end to the inputs. A computation should use one thread. A failure is thrown in its place in the order.
    /// </summary>
    /// <param name="inputs">The inputs. One thread at a time reads them.</param>
    /// <param name="compute">The computation.</param>
    /// <param name="threads">How many run at once. All cores by default.</param>
    /// <param name="cancellationToken">Ends the results after those that have been started, even while the next input is awaited.</param>
    public static IEnumerable<TResult> Run<TInput, TResult>(
        IEnumerable<TInput> inputs, Func<TInput, TResult> compute, int? threads = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(compute);
        int count = threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1, nameof(threads));
        return Results();

        IEnumerable<TResult> Results()
        {
            Window<TInput, TResult> window = new(inputs.GetEnumerator(), compute, count);
            using CancellationTokenRegistration onCancel = cancellationToken.Register(window.Close);
            try
            {
                window.Start();
                while (window.TakeNext() is Outcome<TResult> outcome)
                {
                    outcome.Failure?.Throw();
                    yield return outcome.Result!;
                }
            }
            finally
            {
                window.Close();
            }
        }
    }

    private sealed record Outcome<TResult>(TResult? Result, ExceptionDispatchInfo? Failure);

    /// <summary>The inputs that have been started and whose results have not been taken. Each has a number, from 0.</summary>
    private sealed class Window<TInput, TResult>(IEnumerator<TInput> inputs, Func<TInput, TResult> compute, int threads)
    {
        /// <summary>One input may take this many times as long as the rest before a thread has to wait for it.</summary>
        private const int AheadPerThread = 256;

        private readonly Outcome<TResult>?[] outcomes = new Outcome<TResult>?[AheadPerThread * threads];

        /// <summary>Held while an input is read, which may block. It is taken before <see cref="gate"/>.</summary>
        private readonly Lock reader = new();

        private readonly object gate = new();
        private readonly int threadCount = threads;
        private long started;
        private long taken;
        private bool isClosed;
        private int running = threads;

        public void Start()
        {
            for (int k = 0; k < threadCount; k++)
            {
                new Thread(Work) { IsBackground = true }.Start();
            }
        }

        /// <summary>Lets no further input start.</summary>
        public void Close()
        {
            lock (gate)
            {
                isClosed = true;
                Monitor.PulseAll(gate);
            }
        }

        /// <summary>Waits for the next outcome. Null after the last.</summary>
        public Outcome<TResult>? TakeNext()
        {
            lock (gate)
            {
                long slot = taken % outcomes.Length;
                while (outcomes[slot] is null && !(isClosed && taken == started))
                {
                    Monitor.Wait(gate);
                }

                Outcome<TResult>? outcome = outcomes[slot];
                outcomes[slot] = null;
                taken++;
                Monitor.PulseAll(gate);
                return outcome;
            }
        }

        private void Work()
        {
            while (StartNext() is (long number, Func<TResult> job))
            {
                Outcome<TResult> outcome = Attempt(job);
                lock (gate)
                {
                    outcomes[number % outcomes.Length] = outcome;
                    Monitor.PulseAll(gate);
                }
            }

            if (Interlocked.Decrement(ref running) == 0)
            {
                inputs.Dispose();
            }
        }

        private static Outcome<TResult> Attempt(Func<TResult> job)
        {
            try
            {
                return new Outcome<TResult>(job(), null);
            }
            catch (Exception fault)
            {
                return new Outcome<TResult>(default, ExceptionDispatchInfo.Capture(fault));
            }
        }

        /// <summary>Null once the inputs have ended, or the window is closed.</summary>
        private (long Number, Func<TResult> Job)? StartNext()
        {
            lock (reader)
            {
                Func<TResult>? job = AwaitRoom() ? Read() : null;
                lock (gate)
                {
                    if (job is null || isClosed)
                    {
                        Close();
                        return null;
                    }

                    started++;
                    return (started - 1, job);
                }
            }
        }

        private bool AwaitRoom()
        {
            lock (gate)
            {
                while (started - taken == outcomes.Length && !isClosed)
                {
                    Monitor.Wait(gate);
                }

                return !isClosed;
            }
        }

        /// <summary>The work on the next input, if there is one. A failure to read it becomes that work's.</summary>
        private Func<TResult>? Read()
        {
            try
            {
                if (!inputs.MoveNext())
                {
                    return null;
                }

                TInput input = inputs.Current;
                return () => compute(input);
            }
            catch (Exception fault)
            {
                ExceptionDispatchInfo failure = ExceptionDispatchInfo.Capture(fault);
                return () =>
                {
                    failure.Throw();
                    return default;
                };
            }
        }
    }
}
