using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Exact;

/// <summary>A heap of items by their part in recent conflicts (VSIDS).</summary>
internal sealed class Activity(int count)
{
    private readonly UncheckedArray<double> scores = new(count);
    private readonly UncheckedArray<int> heap = new(count);
    private readonly UncheckedArray<int> places = new([.. Enumerable.Repeat(-1, count)]);
    private int size;
    private double bump = 1;

    /// <summary>Empties the heap. Scores below the given item stay until they are seeded again.</summary>
    public void Clear(int scoresFrom)
    {
        scores.Span[scoresFrom..].Clear();
        while (size > 0)
            places[heap[--size]] = -1;
        bump = 1;
    }

    /// <summary>Adds an item with a score below that of any bumped one.</summary>
    public void Seed(int item, double score)
    {
        scores[item] = score;
        Restore(item);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restore(int item)
    {
        if (places[item] < 0)
            SiftUp(item, size++);
    }

    public void Bump(int item, double weight)
    {
        scores[item] += bump * weight;
        if (places[item] >= 0)
            SiftUp(item, places[item]);
    }

    public void Age()
    {
        if ((bump /= Tuning.Clauses.Decay) < 1e100)
            return;
        foreach (ref double score in scores.Span)
            score = score < 1e-100 ? 0 : score / bump;
        bump = 1;
    }

    /// <summary>Removes the most active item; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Take()
    {
        if (size == 0)
            return -1;

        int top = heap[0];
        int last = heap[--size];
        int place = 0;
        for (int child = 1; child < size; place = child, child = (2 * child) + 1)
        {
            child += child + 1 < size && scores[heap[child + 1]] > scores[heap[child]] ? 1 : 0;
            if (scores[heap[child]] <= scores[last])
                break;
            places[heap[place] = heap[child]] = place;
        }

        places[heap[place] = last] = place;
        places[top] = -1;
        return top;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SiftUp(int item, int place)
    {
        while (place > 0 && scores[heap[(place - 1) >> 1]] < scores[item])
        {
            places[heap[place] = heap[(place - 1) >> 1]] = place;
            place = (place - 1) >> 1;
        }
        places[heap[place] = item] = place;
    }
}
