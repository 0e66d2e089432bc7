namespace Emax.Models.FamilySearch;

/// <summary>Who of a couple works. A status has a bit for each spouse, his first.</summary>
internal enum JointStatus
{
    Neither = 0b00,
    OnlyWife = 0b01,
    OnlyHusband = 0b10,
    Both = 0b11,
}

internal static class JointStatuses
{
    public static readonly JointStatus[] All = Enum.GetValues<JointStatus>();

    /// <summary>The paper's names, in the order of <see cref="All"/>: e is employed and u is not, him first.</summary>
    public static readonly string[] Names = ["uu", "ue", "eu", "ee"];

    public static JointStatus Of(bool heWorks, bool sheWorks)
    {
        var his = heWorks ? JointStatus.OnlyHusband : JointStatus.Neither;
        var hers = sheWorks ? JointStatus.OnlyWife : JointStatus.Neither;
        return his | hers;
    }

    public static string Name(this JointStatus status) => Names[(int)status];

    public static bool Employs(this JointStatus status, Spouse spouse)
    {
        var bit = spouse == Spouse.Husband ? JointStatus.OnlyHusband : JointStatus.OnlyWife;
        return (status & bit) != 0;
    }
}
