namespace Punctual.Checking;

/// <summary>A step of the past with its operation.</summary>
internal sealed class StartedStep(Job job, PastStep past, Alternative way)
{
    public Job Job => job;

    public PastStep Past => past;

    public ScheduledOperation Row => past.Row;

    public Operation Step => job.Operations[Row.Index];

    public Alternative Way => way;
}
