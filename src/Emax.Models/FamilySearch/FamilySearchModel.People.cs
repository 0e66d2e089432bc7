namespace Emax.Models.FamilySearch;

// A group that was estimated on another panel keeps that panel's couples.
internal sealed partial class FamilySearchModel : IStartsFromPeople
{
    public Table StartingPeople => CoupleHistory.StartFrom(couples.ToDictionary()).Table;
}
