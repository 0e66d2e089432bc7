using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emax.Data;

namespace Emax.Workflow;

/// <summary>The cells of a column that are no numbers, in bounded memory.</summary>
internal sealed class WordTally(int mostValues)
{
    private const string IsoDay = "yyyy-MM-dd";

    private readonly Dictionary<string, long> counts = [];
    private readonly DateTally monthFirst = new();
    private readonly DateTally dayFirst = new();

    public long Count { get; private set; }

    /// <summary>Of the first different words that were met.</summary>
    public IReadOnlyDictionary<string, long> Counts => counts;

    public bool HasMore { get; private set; }

    public bool AreDates => Count > 0 && (monthFirst.HasOnlyDates || dayFirst.HasOnlyDates);

    /// <summary>Null unless all are dates, and they show the order of day and month.</summary>
    public DateTally? Dates =>
        (monthFirst.HasOnlyDates, dayFirst.HasOnlyDates) switch
        {
            _ when Count == 0 => null,
            (true, false) => monthFirst,
            (false, true) => dayFirst,
            (true, true) when monthFirst.HasSameDatesAs(dayFirst) => monthFirst,
            _ => null,
        };

    /// <summary>Counts a word only if it has been met before.</summary>
    public bool TryRepeat(ReadOnlySpan<char> word)
    {
        var bySpan = counts.GetAlternateLookup<ReadOnlySpan<char>>();
        ref long count = ref CollectionsMarshal.GetValueRefOrNullRef(bySpan, word);
        if (Unsafe.IsNullRef(ref count))
            return false;
        count++;
        Count++;
        return true;
    }

    /// <summary>Counts a word that is not among <see cref="Counts"/>.</summary>
    public void Add(ReadOnlySpan<char> word)
    {
        Count++;
        if (AreDates)
            AddDate(word);
        if (counts.Count < mostValues)
            counts[word.ToString()] = 1;
        else
            HasMore = true;
    }

    private void AddDate(ReadOnlySpan<char> word)
    {
        var date = StampedDay(word) ?? DateText.Parse(word.ToString());
        monthFirst.Add(date ?? DateText.Parse(word.ToString(), TimeFormat.Mdy));
        dayFirst.Add(date ?? DateText.Parse(word.ToString(), TimeFormat.Dmy));
    }

    /// <summary>A short cut for time stamps, of which a column may have millions that all differ.</summary>
    private CalendarDate? StampedDay(ReadOnlySpan<char> word)
    {
        bool mayBeStamp = HasMore && word.Length > IsoDay.Length;
        return mayBeStamp && DateOnly.TryParseExact(word[..IsoDay.Length], IsoDay, out var day)
            ? new(day, DateStep.Day)
            : null;
    }
}
