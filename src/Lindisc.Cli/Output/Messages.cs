namespace Lindisc.Cli.Output;

/// <summary>What a run says beside its answer, on standard error: notes, progress, and the error that ends it.</summary>
internal abstract class Messages : IDisposable
{
    /// <summary>As often as the eye can follow.</summary>
    protected static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private TimeSpan shownAt;

    /// <summary>Whether progress is shown at all.</summary>
    public abstract bool ShowsProgress { get; }

    public abstract void Note(string message);

    public abstract void Error(string message, Exception fault);

    /// <summary>Is called before the answer is printed.</summary>
    public virtual void EndProgress()
    {
    }

    /// <summary>Nothing is written after this.</summary>
    public virtual void Dispose()
    {
    }

    /// <summary>Shows progress, unless it has just been shown. Some searches start their clock anew for each step.</summary>
    public void Progress(SearchProgress progress)
    {
        if ((progress.Elapsed - shownAt).Duration() >= Interval)
        {
            shownAt = progress.Elapsed;
            Show(progress);
        }
    }

    protected abstract void Show(SearchProgress progress);
}
