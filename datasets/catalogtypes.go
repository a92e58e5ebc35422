package datasets

import "slices"

// geoTypes maps the sources' types to shared ones, in the way of Nentwig's
// dissertation, chapter 5. It is made from what the words mean, not from the
// truth. Words too general to tell places apart, such as Place, are left out.
func geoTypes() *TypeMap {
	under := func(prefix string) func(...string) []string {
		return func(words ...string) []string {
			for i := range words {
				words[i] = prefix + words[i]
			}
			return words
		}
	}
	dbpedia, schema, umbel := under("http://dbpedia.org/ontology/"), under("http://schema.org/"), under("http://umbel.org/umbel/rc/")
	freebase, location := under("http://rdf.freebase.com/ns/"), under("http://rdf.freebase.com/ns/location.")
	return &TypeMap{
		Column: "type",
		Map: map[string][]string{
			"Settlement": slices.Concat([]string{"city, village,..."},
				dbpedia("Settlement", "City", "Town", "Village"), schema("City"), umbel("City", "Town", "Village"),
				location("citytown", "neighborhood", "place_with_neighborhoods", "capital_of_administrative_division",
					"census_designated_place", "metropolitan_area_anchor", "australian_suburb", "cn_county_level_city",
					"cn_prefecture_level_city", "de_city", "in_city", "it_comune", "jp_city_town", "jp_designated_city",
					"kp_special_city", "ru_federal_city")),
			"AdministrativeRegion": slices.Concat([]string{"country, state, region ..."},
				dbpedia("AdministrativeRegion", "Region"), schema("AdministrativeArea"),
				location("administrative_division", "region", "australian_local_government_area", "ca_census_division",
					"cn_county", "cn_municipality", "cn_special_administrative_region", "de_state", "de_urban_district",
					"es_autonomous_community", "fr_department", "id_province", "in_district", "jp_prefecture", "mx_state",
					"my_federal_territory", "nl_municipality", "pr_municipality", "tw_direct_controlled_municipality",
					"uk_civil_parish", "uk_council_area", "uk_metropolitan_borough", "uk_non_metropolitan_district",
					"uk_principal_area", "uk_unitary_authority", "us_county", "vn_centrally_controlled_municipality")),
			"Country":     slices.Concat(dbpedia("Country"), schema("Country"), umbel("Country"), location("country")),
			"Island":      freebase("geography.island"),
			"Mountain":    {"mountain, hill, rock, ..."},
			"BodyOfWater": freebase("geography.body_of_water"),
			"Park":        freebase("protected_sites.park_system"),
			"ArchitecturalStructure": slices.Concat(schema("LandmarksOrHistoricalBuildings"),
				freebase("architecture.venue", "education.educational_institution_campus")),
		},
		// A town is often its own district, and GeoNames files islands with mountains.
		Compatible: [][]string{{"Settlement", "AdministrativeRegion"}, {"Country", "AdministrativeRegion"}, {"Island", "Mountain"}},
	}
}
