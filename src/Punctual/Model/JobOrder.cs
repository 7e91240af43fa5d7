namespace Punctual;

/// <summary>The precedence between a problem's jobs, by their numbers.</summary>
/// <param name="Before">By job: those that it waits for before it starts.</param>
/// <param name="Awaited">By job: those that it or any of its operations waits for.</param>
/// <param name="Sorted">Every job after those that it awaits, and otherwise as listed.</param>
internal sealed record JobOrder(int[][] Before, int[][] Awaited, int[] Sorted)
{
    /// <exception cref="InvalidProblemException">A job waits for an unknown one, or for itself.</exception>
    public static JobOrder Of(IReadOnlyList<Job> jobs)
    {
        var numbers = new Lazy<Dictionary<string, int>>(() =>
            jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal)
        );
        int Find(string? id, int job, int? step)
        {
            if (id is not null && numbers.Value.TryGetValue(id, out int number))
                return number;
            throw new InvalidProblemException(
                step is null ? $"jobs[{job}].after" : $"jobs[{job}].operations[{step}].after",
                $"unknown job '{id}'{Spelling.Hint(id ?? "", numbers.Value.Keys)} (job '{jobs[job].Id}')",
                job
            );
        }

        int[] With(int[] known, IReadOnlyList<string> ids, int job, int? step) =>
            ids.Count == 0 ? known : [.. known.Union(ids.Select(id => Find(id, job, step)))];

        var before = new int[jobs.Count][];
        var awaited = new int[jobs.Count][];
        for (int j = 0; j < jobs.Count; j++)
        {
            awaited[j] = before[j] = With([], jobs[j].After, j, null);
            for (int i = 0; i < jobs[j].Operations.Count; i++)
                awaited[j] = With(awaited[j], jobs[j].Operations[i].After, j, i);
        }

        return new(before, awaited, Sort(awaited, jobs));
    }

    // Depth first, with a stack of our own: a chain may be as long as the problem.
    private static int[] Sort(int[][] before, IReadOnlyList<Job> jobs)
    {
        var sorted = new List<int>(before.Length);
        var path = new List<int>();
        var visited = new int[before.Length];
        var isOnPath = new bool[before.Length];
        var isDone = new bool[before.Length];
        for (int root = 0; root < before.Length; root++)
        {
            path.Add(root);
            while (path.Count > 0)
            {
                int job = path[^1];
                isOnPath[job] = visited[job] < before[job].Length;
                if (!isOnPath[job])
                {
                    if (!isDone[job])
                        sorted.Add(job);
                    isDone[job] = true;
                    path.RemoveAt(path.Count - 1);
                    continue;
                }

                int next = before[job][visited[job]++];
                if (isOnPath[next])
                {
                    string cycle = string.Join(
                        " after ",
                        path.Skip(path.IndexOf(next)).Append(next).Select(member => $"'{jobs[member].Id}'")
                    );
                    throw new InvalidProblemException(
                        $"jobs[{next}].after",
                        $"these jobs wait for each other in a cycle: {cycle}",
                        next
                    );
                }

                path.Add(next);
            }
        }

        return [.. sorted];
    }
}
