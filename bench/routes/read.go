package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// read takes a file of VRPLIB, which starts with a keyword, or one of Li and Lim.
func read(path string) (*instance, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(string(text))
}

func parse(text string) (*instance, error) {
	text = strings.TrimPrefix(text, "\ufeff")
	f := &file{instance: instance{scale: 1, rounding: 0.5}}
	take := f.takeLiLim
	if strings.Contains(text, "NODE_COORD_SECTION") {
		take = f.takeVRPLIB
	}
	for i, line := range strings.Split(text, "\n") {
		words := strings.Fields(strings.ReplaceAll(line, ":", " "))
		if len(words) == 0 {
			continue
		}
		if err := take(words); err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if len(f.places) < 2 {
		return nil, errors.New("there is no place to visit")
	}
	if f.vehicles == 0 {
		f.vehicles = f.ampleFleet()
	}
	return &f.instance, nil
}

// file is an instance that is being read.
type file struct {
	instance
	section string
	service float64
}

func numbers(words []string, count int) ([]float64, error) {
	if len(words) != count {
		return nil, fmt.Errorf("want %d numbers, and found %d", count, len(words))
	}
	values := make([]float64, count)
	for i, word := range words {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || !(math.Abs(value) < 1e12) {
			return nil, fmt.Errorf("%q is no usable number", word)
		}
		values[i] = value
	}
	return values, nil
}

// takeLiLim keeps three decimals, since the best known values are not rounded.
func (f *file) takeLiLim(words []string) error {
	if !f.timed {
		v, err := numbers(words, 3)
		if err == nil {
			f.vehicles, f.capacity, f.timed, f.scale = int(v[0]), int(v[1]), true, 1000
		}
		return err
	}
	v, err := numbers(words, 9)
	if err != nil {
		return err
	}
	if v[8] > 0 {
		f.pairs = append(f.pairs, [2]int{len(f.places), int(v[8])})
	}
	f.places = append(f.places, place{v[1], v[2], int(v[3]), int(v[4] * f.scale), int(v[5] * f.scale), int(v[6] * f.scale)})
	return nil
}

func (f *file) takeVRPLIB(words []string) error {
	switch key := words[0]; {
	case strings.HasSuffix(key, "_SECTION"):
		f.section = key
		return nil
	case key[0] >= 'A':
		return f.takeKeyword(key, words[1:])
	case f.section == "DEPOT_SECTION" && (key == "1" || key == "-1"):
		return nil
	}
	count := map[string]int{"NODE_COORD_SECTION": 3, "DEMAND_SECTION": 2, "TIME_WINDOW_SECTION": 3}[f.section]
	if count == 0 {
		return fmt.Errorf("this line of %s is not supported", f.section)
	}
	v, err := numbers(words, count)
	if err != nil {
		return err
	}
	switch at := int(v[0]) - 1; {
	case f.section == "NODE_COORD_SECTION":
		f.places = append(f.places, place{x: v[1], y: v[2], service: int(f.service*f.scale) * min(len(f.places), 1)})
	case at < 0 || at >= len(f.places):
		return fmt.Errorf("there is no place %s", words[0])
	case f.section == "DEMAND_SECTION":
		f.places[at].demand = int(v[1])
	default:
		f.places[at].opens, f.places[at].closes = int(v[1]*f.scale), int(v[2]*f.scale)
	}
	return nil
}

// takeKeyword follows the best known values: distances are rounded, or cut to one decimal if there are time windows.
func (f *file) takeKeyword(key string, values []string) error {
	switch setting := key + " " + strings.Join(values, " "); {
	case setting == "TYPE TSP":
		f.vehicles = 1
	case setting == "TYPE VRPTW":
		f.timed, f.scale, f.rounding = true, 10, 0
	case setting == "EDGE_WEIGHT_TYPE CEIL_2D":
		f.rounding = 1 - 1e-9
	case setting == "TYPE CVRP", setting == "EDGE_WEIGHT_TYPE EUC_2D", slices.Contains([]string{"NAME", "COMMENT", "DIMENSION", "EOF"}, key):
	case key == "VEHICLES", key == "CAPACITY", key == "SERVICE_TIME":
		v, err := numbers(values, 1)
		if err != nil {
			return err
		}
		switch key {
		case "VEHICLES":
			f.vehicles = int(v[0])
		case "CAPACITY":
			f.capacity = int(v[0])
		default:
			f.service = v[0]
		}
	default:
		return fmt.Errorf("%s is not supported", setting)
	}
	return nil
}
