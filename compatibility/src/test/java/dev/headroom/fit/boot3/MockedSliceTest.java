package dev.headroom.fit.boot3;

import dev.headroom.fit.UsersSliceTests;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest
class MockedSliceTest extends UsersSliceTests.WithAMock {}
