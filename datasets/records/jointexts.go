package records

// JoinTexts returns the texts of all the parts, in order, in one list of
// exactly the size that they need. Parts can thus be built side by side.
func JoinTexts(parts []Texts) Texts {
	var bytes, count int
	for _, part := range parts {
		bytes += len(part.data)
		count += len(part.ends)
	}
	all := Texts{data: make([]byte, 0, bytes), ends: make([]int64, 0, count)}
	for _, part := range parts {
		offset := int64(len(all.data))
		all.data = append(all.data, part.data...)
		for _, end := range part.ends {
			all.ends = append(all.ends, offset+end)
		}
	}
	return all
}
