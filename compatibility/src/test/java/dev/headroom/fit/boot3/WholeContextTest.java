package dev.headroom.fit.boot3;

import dev.headroom.fit.UsersOwnTests;
import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@AutoConfigureMockMvc
class WholeContextTest extends UsersOwnTests {}
